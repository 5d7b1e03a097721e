package dev.bpftwin.verifier.internal.descriptor;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** What each open descriptor stands for. Numbers are not used twice. Thread-safe. */
public final class DescriptorTable {
    /** Above the numbers that programs use to mean no descriptor, and those of a live kernel's modules. */
    private static final int FIRST = 1 << 20;

    private static final int STANDARD_STREAMS = 3;

    private final Profile profile;
    private final Map<Integer, Object> objects;
    private final Map<Btf, WeakReference<LoadedBtf>> loaded;
    private final AtomicInteger next;

    public DescriptorTable(Profile profile) {
        this.profile = profile;
        objects = new ConcurrentHashMap<>();
        loaded = Collections.synchronizedMap(new WeakHashMap<>());
        next = new AtomicInteger(FIRST);
    }

    /** Shares the descriptors of another table, but for those of modules, which are the profile's. */
    public DescriptorTable(Profile profile, DescriptorTable shared) {
        this.profile = profile;
        objects = shared.objects;
        loaded = shared.loaded;
        next = shared.next;
    }

    public Descriptor add(Object object) {
        int number = next.getAndIncrement();
        objects.put(number, object);
        if (object instanceof LoadedBtf types) {
            loaded.put(types.btf(), new WeakReference<>(types));
        }
        return new Handle(number);
    }

    /** Returns what a descriptor stands for, if it is open and of that type. */
    public <T> Optional<T> find(int number, Class<T> type) {
        return Optional.ofNullable(objects.get(number)).filter(type::isInstance).map(type::cast);
    }

    /** Returns what a descriptor stands for, or refuses: EBADF if it is closed, EINVAL if it is something else. */
    public <T> T require(int number, Class<T> type) {
        return find(number, type).orElseThrow(() -> {
            boolean open = objects.containsKey(number) || (number >= 0 && number < STANDARD_STREAMS);
            return Refusal.silent(RejectionKind.REQUEST, open ? Errno.EINVAL : Errno.EBADF);
        });
    }

    public ModelMap map(int number) {
        return require(number, ModelMap.class);
    }

    /** Returns a program's BTF or a module's, or refuses as {@link #require} does. */
    public LoadedBtf btf(int number) {
        return findBtf(number).orElseGet(() -> require(number, LoadedBtf.class));
    }

    public Optional<LoadedBtf> findBtf(int number) {
        return find(number, LoadedBtf.class).or(() -> module(number).map(module -> LoadedBtf.ofKernel(module.btf())));
    }

    /** Returns what was loaded as these types, as long as a descriptor, a map or a program holds it. */
    public Optional<LoadedBtf> loaded(Btf btf) {
        return Optional.ofNullable(loaded.get(btf)).map(WeakReference::get);
    }

    public Optional<ModuleBtf> module(int number) {
        return profile.facts().modules().stream()
                .filter(module -> module.descriptor().number() == number)
                .findFirst();
    }

    public int size() {
        return objects.size();
    }

    public void clear() {
        objects.clear();
    }

    private final class Handle implements Descriptor {
        private final int number;

        Handle(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            if (!objects.containsKey(number)) {
                throw new IllegalStateException("the descriptor is closed");
            }
            return number;
        }

        @Override
        public void close() {
            objects.remove(number);
        }
    }
}
