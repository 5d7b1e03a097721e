package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.witnesses.internal.Witnesses;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Script;
import dev.bpftwin.witnesses.internal.script.Site;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which kinds of program and map a kernel offers, and to each kind of program, which helpers and kfuncs. */
final class Offers {
    private static final LogRequest LOG = new LogRequest(LogRequest.BASIC, 4096);
    private static final List<Instruction> TRAP = Assembler.instructions("r0 = *(u64 *)(r10 +8)\nexit");
    private static final int LAST_ERRNO = Errno.ENOTSUPP;

    /** Merely asking for one of these switches a trace event on. */
    private static final Set<Helper> NEVER_TRIED = EnumSet.of(Helper.UNSPEC, Helper.TRACE_PRINTK, Helper.TRACE_VPRINTK);

    /** A kernel that has this is newer than the warning that it logged of each request for bpf_probe_write_user. */
    private static final String WRITES_WITHOUT_WARNING = "TASK_HELPERS_EVERYWHERE";

    private static final List<String> REFUSALS_OF_CALLS = List.of(
            "unknown func ",
            "invalid func ",
            "cannot use helper ",
            " is not allowed\n",
            " is not allowed in probe",
            "BPF_CALL uses reserved fields");

    /** Each gives 0 if a kernel offers the thing, or the errno of its refusal; nothing if there is no telling. */
    private final Map<String, Function<Kernel, OptionalInt>> trials = new TreeMap<>();

    private final Map<String, Integer> real = new TreeMap<>();
    private final Map<ProgramType, Site> sites = new EnumMap<>(ProgramType.class);

    /** Tries the programs and maps. */
    Offers(Kernel kernel) {
        for (Script script : Witnesses.offers()) {
            if (tryOn(kernel, script.name().replace(':', ' '), asked -> errno(script.run(asked)))) {
                script.section()
                        .flatMap(section -> Site.of(section, kernel.facts()))
                        .ifPresent(site -> sites.putIfAbsent(site.type(), site));
            }
        }
    }

    /** Tries the helpers and kfuncs, as far as that is harmless on a kernel with these behaviours. */
    void tryCalls(Kernel kernel, Map<String, Boolean> behaviours, Set<String> knownKfuncs) {
        Set<Helper> helpers = EnumSet.complementOf(EnumSet.copyOf(NEVER_TRIED));
        if (!behaviours.getOrDefault(WRITES_WITHOUT_WARNING, false)) {
            helpers.remove(Helper.PROBE_WRITE_USER);
        }
        Map<String, Integer> kfuncs = kfuncs(kernel.facts(), knownKfuncs);
        sites.forEach((type, site) -> {
            for (Helper helper : helpers) {
                tryOn(kernel, "helper " + type + " " + helper.functionName(), call(site, 0, helper.number()));
            }
            kfuncs.forEach((name, id) ->
                    tryOn(kernel, "kfunc " + type + " " + name, call(site, Opcodes.PSEUDO_KFUNC_CALL, id)));
        });
    }

    /** Returns the ids of the functions that the model knows as kfuncs, or that the kernel's types mark so. */
    private static Map<String, Integer> kfuncs(KernelFacts facts, Set<String> known) {
        Map<String, Integer> ids = new TreeMap<>();
        facts.btf().ifPresent(btf -> {
            known.forEach(name -> btf.find(name, BtfKind.FUNC).ifPresent(id -> ids.put(name, id)));
            marked(btf).forEach(id -> ids.put(btf.type(id).name(), id));
        });
        return ids;
    }

    private static IntStream marked(Btf btf) {
        return btf.idsNamed("bpf_kfunc").stream()
                .map(btf::type)
                .filter(BtfType.DeclTag.class::isInstance)
                .mapToInt(tag -> ((BtfType.DeclTag) tag).target())
                .filter(id -> btf.hasType(id) && btf.kind(id) == BtfKind.FUNC);
    }

    private boolean tryOn(Kernel kernel, String offer, Function<Kernel, OptionalInt> trial) {
        OptionalInt errno = trial.apply(kernel);
        if (errno.isPresent()) {
            trials.put(offer, trial);
            real.put(offer, errno.getAsInt());
        }
        return errno.equals(OptionalInt.of(0));
    }

    /** A read beyond the stack follows the call, so the program never loads, and is never compiled. */
    private static Function<Kernel, OptionalInt> call(Site site, int kind, int number) {
        return kernel -> {
            List<Instruction> code = new ArrayList<>(TRAP);
            code.add(0, new Instruction(Opcodes.JMP | Opcodes.CALL, 0, kind, 0, number));
            ProgramLoad request = site.load(code).log(LOG).build();
            try (Outcome outcome = kernel.loadProgram(request)) {
                if (outcome.verdict() != Verdict.REJECTED) {
                    return OptionalInt.empty();
                }
                // Without the advice of newer kernels, which says "is not allowed" of other things too.
                String log = LogDifference.comparable(outcome.log().text()).collect(Collectors.joining("\n"));
                boolean refused = outcome.errno() == Errno.EPERM
                        || REFUSALS_OF_CALLS.stream().anyMatch(log::contains);
                return OptionalInt.of(refused ? outcome.errno() : 0);
            }
        };
    }

    private static OptionalInt errno(Answer answer) {
        return answer.accepted()
                ? OptionalInt.of(0)
                : IntStream.rangeClosed(1, LAST_ERRNO)
                        .filter(errno -> Errno.name(errno).equals(answer.result()))
                        .findFirst();
    }

    List<String> offered() {
        List<String> offered = new ArrayList<>(real.keySet());
        offered.removeIf(offer -> real.getOrDefault(offer, 0) != 0);
        return offered;
    }

    /** Returns where a model answers otherwise. Another errno counts too: it may show that the kernel withholds what it has. */
    Map<String, Integer> departuresFrom(Kernel model) {
        Map<String, Integer> departures = new TreeMap<>();
        trials.forEach((offer, trial) -> {
            int errno = real.getOrDefault(offer, 0);
            OptionalInt predicted = trial.apply(model);
            if (predicted.isPresent() && predicted.getAsInt() != errno) {
                departures.put(offer, errno);
            }
        });
        return departures;
    }
}
