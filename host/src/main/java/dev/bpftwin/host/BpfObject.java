package dev.bpftwin.host;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.host.internal.Features;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.LoadFailures;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadException;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A loaded object. Its maps and programs stay in the kernel until it is closed, and need no closing of their own. Each
 * method throws {@link IllegalArgumentException} for a name that the object does not have.
 */
public final class BpfObject implements AutoCloseable {
    private final Bpf bpf;
    private final Lifetime lifetime;
    private final LiveObject live;
    private final Map<String, BpfMap> maps = new HashMap<>();
    private final Map<String, BpfProgram> programs = new HashMap<>();

    BpfObject(Bpf bpf, Lifetime lifetime, LiveObject live) {
        this.bpf = bpf;
        this.lifetime = lifetime;
        this.live = live;
    }

    /** Returns what this was loaded from. */
    public ObjectSpec spec() {
        return live.spec();
    }

    /** Returns a program. An optional one is loaded now, and may fail as {@link Bpf#load} does. */
    public BpfProgram program(String name) {
        ProgramSpec spec = spec().program(name).orElseThrow(() -> missing("program", name));
        return part(programs, "program", name, own -> new BpfProgram(bpf, own, live.program(name), spec));
    }

    /** Returns a declared map, a struct_ops table, or a data section such as {@code .bss}. */
    public BpfMap map(String name) {
        Supplier<byte[]> table = () -> loading(() -> live.structOpsValue(name));
        return part(maps, "map", name, own -> new BpfMap(bpf, own, live.map(name), table));
    }

    private synchronized <T extends BpfHandle> T part(
            Map<String, T> known, String kind, String name, Function<Lifetime, T> builder) {
        T part = known.get(name);
        if (part == null || !part.lifetime.isOpen()) {
            part = loading(() -> lifetime.child(kind + " " + name, builder));
            known.put(name, part);
        }
        return part;
    }

    private <T> T loading(Supplier<T> action) {
        try {
            return action.get();
        } catch (LoadException e) {
            throw LoadFailures.classify(e, spec(), new Features(bpf.linux));
        }
    }

    /** Returns a global variable. To set a constant before the load, see {@link ObjectSpec#withPresets}. */
    public Variable variable(String name) {
        Btf btf = spec().btf().orElseThrow(() -> missing("BTF (compile with -g), and so no variable", name));
        for (MapSpec map : spec().maps()) {
            int type = map.definition().btfValueTypeId();
            if (map.definition().type() == MapType.ARRAY.number()
                    && btf.hasType(type)
                    && btf.kind(type) == BtfKind.DATASEC) {
                for (BtfType.SectionEntry entry : ((BtfType.Section) btf.type(type)).entries()) {
                    if (btf.type(entry.type()).name().equals(name)) {
                        return new Variable(map(map.name()), name, entry.offset(), entry.size());
                    }
                }
            }
        }
        throw missing("variable", name);
    }

    /**
     * Returns a program as the target of another object's {@code freplace} or {@code fentry} program, for {@link
     * LoadOptions.Builder#targetProgram}. This object has to stay open during that load.
     */
    public LoadOptions.TargetProgram asTarget(String programName) {
        Btf btf = spec().btf().orElseThrow(() -> missing("BTF (compile with -g), and so no target", programName));
        return new LoadOptions.TargetProgram(program(programName).descriptor, btf);
    }

    private IllegalArgumentException missing(String kind, String name) {
        return new IllegalArgumentException(spec().name() + " has no " + kind + " " + name);
    }

    /** Closes its maps, their buffers and its programs. A link stays attached, and keeps its program and maps alive. */
    @Override
    public void close() {
        lifetime.close();
    }

    @Override
    public String toString() {
        return lifetime.toString();
    }
}
