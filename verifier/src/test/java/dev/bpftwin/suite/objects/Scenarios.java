package dev.bpftwin.suite.objects;

import dev.bpftwin.suite.Case;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Session;
import java.util.List;
import java.util.function.Consumer;

/** The requests that try the BTF checker, the rules of maps, and attach targets. */
public final class Scenarios {
    private Scenarios() {}

    public static List<Case> cases() {
        return List.of(
                of("btf_words", BtfScenarios::everyWord),
                of("btf_graphs", session -> BtfScenarios.randomGraphs(session, 1, 1000)),
                of("btf_chains", BtfScenarios::longChainsAndNames),
                of("btf_logs", BtfScenarios::logBuffers),
                of("special_fields", session -> FieldScenarios.random(session, 1, 500)),
                of("maps", MapScenarios::grid),
                of("map_contents", MapScenarios::contents),
                of("opcodes", FormScenarios::opcodes),
                of("pseudo_instructions", FormScenarios::pseudoInstructions),
                of("descriptions", FormScenarios::descriptions),
                of("requests", LoadScenarios::requests),
                of("kernel_targets", session -> LoadScenarios.kernelTargets(session, 1)),
                of("program_targets", LoadScenarios::programTargets),
                of("program_arrays", LoadScenarios::programArrays),
                new Case("objects/maps+nobody", Caller.NOBODY, true, MapScenarios::grid),
                new Case("objects/requests+nobody", Caller.NOBODY, true, LoadScenarios::requests));
    }

    /** Returns cases for a kernel's whole BTF, and after the first round other random ones, more with each. */
    public static List<Case> unrecorded(int round) {
        if (round == 1) {
            return List.of(of("kernel_targets", session -> LoadScenarios.kernelTargets(session, 8)));
        }
        return List.of(
                of("btf_graphs", session -> BtfScenarios.randomGraphs(session, round, 1000 * round)),
                of("special_fields", session -> FieldScenarios.random(session, round, 500 * round)),
                of("kernel_targets", session -> LoadScenarios.kernelTargets(session, 1)));
    }

    private static Case of(String name, Consumer<Session> requests) {
        return new Case("objects/" + name, Caller.ROOT, true, requests);
    }
}
