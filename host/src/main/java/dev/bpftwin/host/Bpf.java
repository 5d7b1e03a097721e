package dev.bpftwin.host;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.bridge.internal.Backend;
import dev.bpftwin.bridge.internal.Backends;
import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.Features;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.Linux;
import dev.bpftwin.host.internal.MapShape;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * This machine's kernel, and the owner of all that is loaded or attached through it. Keep one for as long as it is
 * needed: it remembers the kernel's types. Two of them share nothing.
 */
public final class Bpf implements AutoCloseable {
    final Linux linux;
    final Loader loader;
    final Lifetime lifetime = new Lifetime("this Bpf");
    private final NativeBackend backend;

    private Bpf(Map.Entry<NativeBackend, Backend> chosen) {
        backend = chosen.getKey();
        linux = new Linux(chosen.getValue());
        loader = Loader.on(linux.kernel());
        lifetime.onRelease(linux.kernel()::close);
    }

    /**
     * Opens the kernel through the back end that {@link NativeBackend} says is chosen. Before Linux 5.11, which charges
     * BPF memory to {@code RLIMIT_MEMLOCK}, it raises that limit.
     *
     * @throws UnsupportedException if the machine has no {@code bpf()}, or no back end works; it says why for each
     * @throws NotPermittedException if this process may not load programs; it says what would help
     */
    public static Bpf open() {
        return openFirst(Backends::preferred);
    }

    /** Does the same through one given back end. */
    public static Bpf open(NativeBackend backend) {
        return openFirst(() -> List.of(backend));
    }

    private static Bpf openFirst(Supplier<List<NativeBackend>> candidates) {
        Bpf bpf;
        try {
            bpf = new Bpf(Backends.first(candidates.get()));
        } catch (KernelUnavailableException e) {
            throw new UnsupportedException(String.valueOf(e.getMessage()), Errno.ENOSYS, e);
        }
        int errno = bpf.linux.kernel().probe();
        if (errno == 0) {
            return bpf;
        }
        bpf.close();
        String message = "bpf() is refused with " + Errno.describe(errno) + ". " + HostAccess.explainRefusal(errno);
        throw switch (errno) {
            case Errno.EPERM, Errno.EACCES -> new NotPermittedException(message, errno, null);
            case Errno.ENOSYS -> new UnsupportedException(message, errno, null);
            default -> new BpfException("cannot load the simplest of programs", errno);
        };
    }

    /** Returns the back end in use. */
    public NativeBackend backend() {
        return backend;
    }

    /** Returns the kernel's release, config and types, as {@code ModelKernel.of} takes them. */
    public KernelFacts facts() {
        return lifetime.get(linux.kernel()::facts);
    }

    /** Loads an object with the default options. See {@link #load(ObjectSpec, LoadOptions, Map)}. */
    public BpfObject load(ObjectSpec spec) {
        return load(spec, LoadOptions.DEFAULT);
    }

    /** Loads an object that shares no maps. See {@link #load(ObjectSpec, LoadOptions, Map)}. */
    public BpfObject load(ObjectSpec spec, LoadOptions options) {
        return load(spec, options, Map.of());
    }

    /**
     * Loads each map and program that is not optional, and attaches nothing. A map that asks to be pinned by name is
     * taken from {@code /sys/fs/bpf}, or created and pinned there. A load that fails leaves nothing behind.
     *
     * @param sharedMaps existing maps to use in place of the object's, by name; they may be closed afterwards
     * @throws BadProgramException if the object is wrong, or a shared or pinned map does not match its definition
     * @throws UnsupportedException if it needs something that this kernel lacks
     * @throws NotPermittedException if it needs a privilege that this process lacks
     */
    public BpfObject load(ObjectSpec spec, LoadOptions options, Map<String, BpfMap> sharedMaps) {
        return lifetime.child(spec.name(), own -> new ObjectLoading(this, own, spec).load(options, sharedMaps));
    }

    /** Creates a map that belongs to no object, such as one to put into a map of maps. */
    public BpfMap createMap(MapCreate definition) {
        String name = definition.name().isEmpty()
                ? "the unnamed " + MapShape.typeName(definition.type()) + " map"
                : "map " + definition.name();
        return lifetime.child(name, own -> {
            Outcome outcome = linux.kernel().createMap(definition);
            if (outcome.errno() == 0) {
                own.onRelease(outcome::close);
                return new BpfMap(this, own, outcome.descriptor(), null);
            }
            if (MapType.of(definition.type()).map(this::supports).orElse(Support.NO) == Support.NO) {
                throw new UnsupportedException(
                        "this kernel has no maps of type " + MapShape.typeName(definition.type()),
                        outcome.errno(),
                        null);
            }
            throw Errors.of("cannot create " + own, outcome.errno());
        });
    }

    /**
     * Opens a pinned map.
     *
     * @throws BadInputException if something else is pinned there
     */
    public BpfMap pinnedMap(Path path) {
        return BpfMap.pinned(this, new Pins(linux, Pins.NO_FOLDER), path.toString());
    }

    /**
     * Opens a pinned program.
     *
     * @throws BadInputException if something else is pinned there
     */
    public BpfProgram pinnedProgram(Path path) {
        return BpfProgram.pinned(this, new Pins(linux, Pins.NO_FOLDER), path.toString());
    }

    /**
     * Opens a pinned link.
     *
     * @throws BadInputException if something else is pinned there
     */
    public BpfLink pinnedLink(Path path) {
        return BpfLink.pinned(this, new Pins(linux, Pins.NO_FOLDER), path.toString());
    }

    /** Opens a folder of a BPF file system, to pin and get by descriptor rather than by path. */
    public PinFolder pinFolder(Path folder) {
        return lifetime.child("folder " + folder, own -> new PinFolder(this, own, folder));
    }

    /** Tells whether the kernel has a type of program. */
    public Support supports(ProgramType type) {
        return lifetime.get(() -> new Features(linux).of(type));
    }

    /** Tells whether the kernel has a type of map. */
    public Support supports(MapType type) {
        return lifetime.get(() -> new Features(linux).of(type));
    }

    /**
     * Tells whether programs of a type may call a helper. It cannot tell for those that are verified against their
     * target: tracing, LSM, extension and struct_ops programs.
     */
    public Support supports(ProgramType type, Helper helper) {
        return lifetime.get(() -> new Features(linux).of(type, helper));
    }

    /** Detaches and unloads everything that is not pinned. What another thread is using goes when its call returns. */
    @Override
    public void close() {
        lifetime.close();
    }
}
