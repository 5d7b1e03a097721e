package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.MapKinds;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Fills an object's program arrays, and knows who owns each. The first program that uses an array, or is put into it,
 * owns it, and the kernel then refuses any of another kind with a bare {@code EINVAL}.
 */
final class ProgramArrays {
    private final ObjectModel model;
    private final LiveMaps maps;
    private final List<Integer> arrays;
    private final Set<String> elements = new LinkedHashSet<>();
    private final Map<Integer, ProgramSpec> owners = new HashMap<>();

    ProgramArrays(ObjectModel model, LiveMaps maps) {
        this.model = model;
        this.maps = maps;
        arrays = IntStream.range(0, model.maps().size())
                .filter(index -> model.maps().get(index).autocreate()
                        && MapKinds.holdsPrograms(model.maps().get(index).definition()))
                .boxed()
                .toList();
        arrays.forEach(index -> elements.addAll(model.maps().get(index).slots().values()));
    }

    /** Returns the names of the programs that some array starts with. */
    Set<String> elements() {
        return elements;
    }

    void accepted(Program program, ProgramSpec loadedAs) {
        usedBy(program).forEach(index -> owners.putIfAbsent(index, loadedAs));
    }

    /** Returns which array may be why the kernel refused a program that its verifier had nothing against. */
    Optional<String> conflict(Program program, ProgramSpec loadedAs) {
        return usedBy(program).stream()
                .flatMap(index ->
                        conflict(index, loadedAs).map(how -> "program array " + name(index) + " " + how).stream())
                .findFirst();
    }

    private List<Integer> usedBy(Program program) {
        return arrays.isEmpty()
                ? arrays
                : model.code().mapsOf(program).stream().filter(arrays::contains).toList();
    }

    /** Puts a loaded program wherever the object says. */
    void insert(ProgramSpec program, Descriptor loaded) {
        for (int index : arrays) {
            MapSpec array = model.maps().get(index);
            array.slots().forEach((key, name) -> {
                if (name.equals(program.name())) {
                    insert(index, key, program, loaded);
                }
            });
        }
    }

    private void insert(int index, int key, ProgramSpec program, Descriptor loaded) {
        try {
            maps.put(index, key, loaded);
            owners.putIfAbsent(index, program);
        } catch (BpfException e) {
            Optional<String> why =
                    e.errno() == Errno.E2BIG ? Optional.of("has too few entries") : conflict(index, program);
            Failure failure = Failure.of(
                    Stage.MAP, "putting " + program.name() + " into program array " + name(index) + " at " + key, e);
            throw why.map(how -> failure.because("the array " + how)).orElse(failure);
        }
    }

    private Optional<String> conflict(int index, ProgramSpec program) {
        ProgramSpec owner = owners.get(index);
        if (owner == null || owner.name().equals(program.name())) {
            return Optional.empty();
        }
        return Optional.of("belongs to " + owner.name() + " (" + owner.effectiveSection() + ")"
                + difference(owner, program)
                        .map(what ->
                                ", and takes no program of another " + what + " (" + program.effectiveSection() + ")")
                        .orElse(", which may differ from it in its cgroup storage or its use of bpf_override_return"));
    }

    private static Optional<String> difference(ProgramSpec owner, ProgramSpec other) {
        if (owner.type() != other.type()) {
            return Optional.of("type");
        }
        if (owner.attachType() != other.attachType()) {
            return Optional.of("attach type");
        }
        if (((owner.flags() ^ other.flags()) & (ProgramLoad.XDP_HAS_FRAGS | ProgramLoad.SLEEPABLE)) != 0) {
            return Optional.of("kind");
        }
        return switch (owner.type()) {
            case TRACING, LSM, EXT ->
                owner.attachTarget().equals(other.attachTarget()) ? Optional.empty() : Optional.of("attach target");
            default -> Optional.empty();
        };
    }

    private String name(int index) {
        return model.maps().get(index).name();
    }
}
