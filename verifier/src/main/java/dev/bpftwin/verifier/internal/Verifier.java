package dev.bpftwin.verifier.internal;

import static dev.bpftwin.kernel.RejectionKind.TOO_COMPLEX;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ATTACH_AFTER_CONTROL_FLOW;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CUT_WIDE_LOAD_CHECKED_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAZY_GLOBAL_FUNCTIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATISTICS_FOR_EACH_FUNCTION;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.verifier.internal.attach.AttachTargets;
import dev.bpftwin.verifier.internal.call.GlobalFunctions;
import dev.bpftwin.verifier.internal.call.KfuncPrototypes;
import dev.bpftwin.verifier.internal.code.Analyses;
import dev.bpftwin.verifier.internal.code.AuxData;
import dev.bpftwin.verifier.internal.code.BtfInfo;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.ControlFlow;
import dev.bpftwin.verifier.internal.code.FastCalls;
import dev.bpftwin.verifier.internal.code.Fixups;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.PseudoLoads;
import dev.bpftwin.verifier.internal.code.SourceEcho;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.code.SubprogramLayout;
import dev.bpftwin.verifier.internal.code.Subprograms;
import dev.bpftwin.verifier.internal.jit.JitCheck;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.search.Counters;
import dev.bpftwin.verifier.internal.search.Explorer;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.step.Interpreter;
import dev.bpftwin.verifier.internal.trace.Notation;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Checks a program's instructions: first their form, then every path, then what the kernel rewrites. Predicts
 * {@code bpf_check}, {@code do_check_main} and {@code do_check_subprogs}.
 */
public final class Verifier {
    private final LogBuffer log;
    private final Profile profile;
    private final Listing listing;
    private final SubprogramLayout layout;
    private final SourceEcho echo;
    private final Notation notation;
    private final Counters counters;
    private final AuxData aux;
    private final long started = System.nanoTime();
    private Program program;
    private List<Subprogram> subprograms = List.of();
    private @Nullable Explorer walk;
    private @Nullable Machine machine;
    private @Nullable Fixups fixups;

    private Verifier(Program program, LogBuffer log, Counters counters) {
        this.program = program;
        this.log = log;
        this.counters = counters;
        profile = program.profile();
        listing = new Listing(program, log);
        layout = new SubprogramLayout(program, listing);
        echo = new SourceEcho(listing, profile);
        notation = Notation.of(profile);
        aux = new AuxData(listing.size());
    }

    /**
     * Returns what later loads need to know of a program that passes.
     *
     * @throws Rejected for any other
     */
    public static VerifiedProgram verify(Program program, LogBuffer log, Counters counters) {
        Verifier verifier = new Verifier(program, log, counters);
        boolean cutShort = verifier.listing.at(verifier.listing.size() - 1).isWideLoad()
                && program.profile().has(CUT_WIDE_LOAD_CHECKED_FIRST);
        try {
            if (cutShort) {
                throw InstructionFault.INCOMPLETE_WIDE_LOAD.refusal();
            }
            return verifier.run();
        } catch (Refusal refusal) {
            log.report(refusal);
            throw new Rejected(refusal.errno(), verifier.diagnose(refusal));
        } finally {
            if (!cutShort) {
                verifier.logStatistics();
            }
        }
    }

    private VerifiedProgram run() {
        Code code = checkForm();
        walkAllPaths(code);
        fixups = new Fixups(code, aux);
        fixups.run();
        JitCheck.run(code, aux, subprograms);
        boolean overridesReturn =
                aux.seen.stream().anyMatch(index -> Instructions.calls(listing.at(index), Helper.OVERRIDE_RETURN));
        return new VerifiedProgram(
                program,
                fixups.subprograms().stream().map(Subprogram::summary).toList(),
                code.pseudoLoads().maps().all(),
                overridesReturn);
    }

    private Code checkForm() {
        BtfInfo btfInfo = new BtfInfo(program);
        btfInfo.checkBeforeLayout();
        Subprograms found = layout.cut(btfInfo, log);
        subprograms = found.all();
        layout.checkBoundaries(found);
        btfInfo.apply(listing, found);
        boolean attachLast = profile.has(ATTACH_AFTER_CONTROL_FLOW);
        if (!attachLast) {
            program = AttachTargets.resolve(program, found.summaries(), log);
        }
        PseudoLoads pseudoLoads = new PseudoLoads(program, listing, log);
        layout.resolveRemainingKfuncs();
        KfuncPrototypes.checkAll(program, listing, pseudoLoads.maps(), log);
        ControlFlow flow = new ControlFlow(program, listing, found, pseudoLoads.jumpTables(), echo);
        if (attachLast) {
            program = AttachTargets.resolve(program, found.summaries(), log);
        }
        if (!pseudoLoads.maps().has(MapType.ARENA)) {
            AttachTargets.checkWithoutArena(program);
        }
        return new Code(
                program,
                listing,
                found,
                pseudoLoads,
                flow,
                new FastCalls(program, listing, found, flow),
                btfInfo.isPresent());
    }

    private void walkAllPaths(Code code) {
        Analyses analyses = new Analyses(code, log);
        Trace trace = Trace.of(profile, log, listing, echo, notation);
        Speculation speculation = new Speculation(profile);
        Explorer explorer = new Explorer(code, analyses, trace, counters, aux, speculation);
        machine = new Machine(code, aux, trace, explorer, speculation);
        Interpreter interpreter = new Interpreter(machine);
        boolean lazy = profile.has(LAZY_GLOBAL_FUNCTIONS);
        if (lazy) {
            walk(subprograms.get(0), program.sleepable(), explorer, interpreter);
        }

        GlobalFunctions globals = new GlobalFunctions(subprograms, program.sleepable(), lazy);
        for (GlobalFunctions.Entry entry = globals.next(); entry != null; entry = globals.next()) {
            Subprogram subprogram = entry.subprogram();
            walk(subprogram, entry.sleepable(), explorer, interpreter);
            if (trace.steps) {
                trace.say(Remark.GLOBAL_FUNCTION_SAFE, subprogram.index, subprogram.name);
            }
        }
        if (!lazy) {
            walk(subprograms.get(0), program.sleepable(), explorer, interpreter);
        }
    }

    private void walk(Subprogram subprogram, boolean sleepable, Explorer explorer, Interpreter interpreter) {
        State entry = interpreter.enter(subprogram, sleepable);
        walk = explorer;
        // Most kernels count all that is processed from here for this function, its asynchronous callbacks too.
        int others = counters.instructions() - subprogram.processedWithCallees;
        try {
            explorer.explore(subprogram, entry, interpreter);
        } finally {
            if (!explorer.countsByFunction() || profile.has(STATISTICS_FOR_EACH_FUNCTION)) {
                subprogram.processedWithCallees = counters.instructions() - others;
            }
        }
        walk = null;
    }

    private void logStatistics() {
        if ((log.level() & LogRequest.STATISTICS) != 0) {
            List<Subprogram> found = subprograms.isEmpty() ? layout.found() : subprograms;
            ClosingLines lines = fixups == null
                    ? new ClosingLines(found, found, false, 0)
                    : new ClosingLines(found, fixups.subprograms(), fixups.addedExceptionCallback(), aux.deepestStack);
            log.writeLong(
                    "verification time " + (System.nanoTime() - started) / 1000 + " usec\n" + lines.text(profile));
        }
        log.write(counters.summary());
    }

    private Rejection diagnose(Refusal refusal) {
        String message = log.text(refusal).stripTrailing();
        if (walk == null || machine == null) {
            return Rejection.of(refusal.kind(), message);
        }
        int register = refusal.register();
        boolean named = register >= 0 && register < Instructions.REGISTERS;
        return new Rejection(
                refusal.kind(),
                message,
                Optional.of(listing.site(walk.index())),
                named ? OptionalInt.of(register) : OptionalInt.empty(),
                named ? Optional.of(notation.value(machine.frame(), machine.get(register))) : Optional.empty(),
                named ? walk.originOf(register).stream().map(listing::site).toList() : List.of(),
                refusal.kind() == TOO_COMPLEX ? costs() : List.of());
    }

    private List<Rejection.Cost> costs() {
        List<Rejection.Cost> costs = new ArrayList<>();
        for (int index = 0; index < listing.size(); index++) {
            if (aux.visits[index] > 0) {
                int target = Instructions.jumpTarget(listing.at(index), index);
                boolean loops = Instructions.jumps(listing.at(index)) && target <= index;
                costs.add(new Rejection.Cost(
                        listing.site(index), aux.visits[index], loops ? OptionalInt.of(target) : OptionalInt.empty()));
            }
        }
        return costs;
    }
}
