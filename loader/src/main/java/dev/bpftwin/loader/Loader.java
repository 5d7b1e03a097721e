package dev.bpftwin.loader;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.loader.internal.load.KernelContext;
import dev.bpftwin.loader.internal.load.ObjectLoad;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Loads objects into one kernel. Keep one for as long as the kernel: it remembers which features the kernel has and
 * where its types are. It is thread-safe, and holds nothing that needs closing.
 */
public final class Loader {
    private final KernelContext context;

    private Loader(Kernel kernel) {
        context = new KernelContext(kernel);
    }

    /** Returns a loader for a kernel, without asking the kernel anything yet. */
    public static Loader on(Kernel kernel) {
        return new Loader(kernel);
    }

    /** Returns a live object that has nothing in the kernel yet, and creates each part when it is first needed. */
    public LiveObject open(ObjectSpec spec, LoadOptions options) {
        ObjectLoad load = new ObjectLoad(context, spec.model(), options);
        options.extended()
                .ifPresent(target -> load.replaceFunctionsOf(
                        target.object().model(), target.program().orElse(null)));
        return new LiveObject(spec, load, options.log());
    }

    /**
     * Loads a whole object: each map and program that is not optional, and the programs of its program arrays.
     *
     * @throws LoadException if any of them fails, and then nothing is left in the kernel
     */
    public LiveObject load(ObjectSpec spec, LoadOptions options) {
        LiveObject live = open(spec, options);
        boolean loaded = false;
        try {
            live.loadAll();
            loaded = true;
            return live;
        } finally {
            if (!loaded) {
                live.close();
            }
        }
    }

    /**
     * Returns the result for each program, optional ones included, and leaves nothing in the kernel. A program that a
     * program array starts with, and refuses, is rejected.
     */
    public List<ProgramResult> check(ObjectSpec spec, LoadOptions options) {
        Map<String, ProgramResult> results = new LinkedHashMap<>();
        try (LiveObject live = open(spec, options)) {
            for (ProgramSpec program : spec.programs()) {
                try (ProgramResult result = live.check(program.name())) {
                    results.put(program.name(), result);
                }
            }
            live.fillProgramArrays()
                    .forEach(refused -> results.put(refused.program().name(), refused));
        }
        return List.copyOf(results.values());
    }
}
