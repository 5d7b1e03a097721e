package dev.bpftwin.loader.internal.model;

import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.Remark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a loader's conventions make of an object.
 *
 * @param programFaults by name, why the loader would submit a program to no kernel
 * @param mapFaults the same for maps
 * @param sizedMaps the maps whose capacity the application has chosen
 */
public record Reading(
        Conventions conventions,
        Linking linking,
        Map<String, String> programFaults,
        Map<String, String> mapFaults,
        Set<String> sizedMaps,
        List<Remark> remarks) {
    /** That of an object whose conventions have not been looked at. */
    public static final Reading PLAIN =
            new Reading(Conventions.AUTO, Linking.DEPTH_FIRST, Map.of(), Map.of(), Set.of(), List.of());

    /** Which subprograms follow a program, and in what order. It shows in a log's instruction numbers. */
    public enum Linking {
        /** libbpf and aya: each at its first use, followed at once by those that it calls. */
        DEPTH_FIRST,
        /** cilium/ebpf: all that one function calls, before any that those call. */
        BREADTH_FIRST,
        /** iproute2's own loader: all of {@code .text}, called or not, and without its BTF. */
        WHOLE_TEXT
    }

    Reading withoutFaultOfMap(String name) {
        Map<String, String> others = new HashMap<>(mapFaults);
        others.remove(name);
        return new Reading(conventions, linking, programFaults, others, sizedMaps, remarks);
    }
}
