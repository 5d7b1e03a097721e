package dev.bpftwin.verifier.internal.jit;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.code.AuxData;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Presence;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.value.Truth;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.JitFault;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a program that only the JIT could run, if the JIT never settles on the sizes of its jumps. Predicts how
 * {@code fixup_call_args} and {@code bpf_prog_select_runtime} fail.
 */
public final class JitCheck {
    /** How many pieces are laid out at most, over all combinations of the unknown sizes in one stretch. */
    private static final long MAX_WORK = 4_000_000;

    private final Code code;
    private final AuxData aux;

    private JitCheck(Code code, AuxData aux) {
        this.code = code;
        this.aux = aux;
    }

    /** Checks the functions that are left after the removal of dead code. */
    public static void run(Code code, AuxData aux, List<Subprogram> functions) {
        // Asking an unknown fact would cost a second run of every program.
        if (code.program().profile().known().get(Behaviour.JIT_JUMPS_SETTLE) != Presence.PRESENT) {
            new JitCheck(code, aux).check(functions);
        }
    }

    private void check(List<Subprogram> functions) {
        Profile profile = code.program().profile();
        for (Subprogram function : functions) {
            Refusal refusal = jumpsBack(function) ? withoutJit(functions) : null;
            Truth settles = refusal == null ? Truth.ALWAYS : settles(Lowering.of(code, aux, function));
            if (refusal == null || settles == Truth.ALWAYS || profile.has(Behaviour.JIT_JUMPS_SETTLE)) {
                continue;
            }
            if (settles == Truth.NEVER) {
                throw refusal;
            }
            throw new Undecided("the JIT of Linux " + profile.facts().release()
                    + " can fail on a loop of about 128 bytes,"
                    + " and the exact size of one in the function at instruction " + function.start + " is not known");
        }
    }

    /** Without a jump back, which a second exit is too, no jump ever grows. */
    private boolean jumpsBack(Subprogram function) {
        int exits = 0;
        for (int index = function.start; index < function.end; index++) {
            Instruction insn = code.listing().at(index);
            exits += insn.code() == (Opcodes.JMP | Opcodes.EXIT) ? 1 : 0;
            if (exits > 1 || (Instructions.jumps(insn) && Instructions.jumpTarget(insn, index) <= index)) {
                return true;
            }
        }
        return false;
    }

    /** Returns how the load ends if the JIT fails, or null if the interpreter takes over. */
    private @Nullable Refusal withoutJit(List<Subprogram> functions) {
        boolean kfuncs = anywhere(Instructions::callsKfunc);
        if (code.program().profile().configured("CONFIG_BPF_JIT_ALWAYS_ON", true)
                || (kfuncs && functions.size() == 1)) {
            return Refusal.silent(RejectionKind.UNSUPPORTED, Errno.ENOTSUPP);
        }
        if (kfuncs) {
            return JitFault.KFUNCS_NEED_JIT.refusal();
        }
        if (functions.stream().skip(1).anyMatch(function -> function.tailCalls)) {
            return JitFault.TAIL_CALLS_NEED_JIT.refusal();
        }
        return anywhere(insn -> insn.isWideLoad() && Instructions.namesSubprogram(insn))
                ? JitFault.CALLBACKS_NEED_JIT.refusal()
                : null;
    }

    private boolean anywhere(Predicate<Instruction> test) {
        return aux.seen.stream().anyMatch(index -> test.test(code.listing().at(index)));
    }

    /** Unknown sizes count only within the stretches in danger, where every combination of them is tried. */
    static Truth settles(List<Piece> pieces) {
        int[] sizes = pieces.stream().mapToInt(piece -> piece.sizes().least()).toArray();
        List<Hazards.Stretch> hazards = Hazards.in(pieces);
        if (hazards.isEmpty() && pieces.stream().anyMatch(piece -> piece.sizes().count() > 1)) {
            return Truth.ALWAYS;
        }
        boolean settles = Relaxation.settles(pieces, sizes);
        for (Hazards.Stretch stretch : hazards) {
            int[] unknown = IntStream.range(stretch.start(), stretch.end())
                    .filter(at -> pieces.get(at).sizes().count() > 1)
                    .toArray();
            if (!endsAlike(pieces, sizes.clone(), unknown, settles)) {
                return Truth.SOMETIMES;
            }
        }
        return Truth.of(settles);
    }

    private static boolean endsAlike(List<Piece> pieces, int[] sizes, int[] unknown, boolean settles) {
        long combinations = 1;
        for (int at : unknown) {
            combinations *= pieces.get(at).sizes().count();
            if (combinations * pieces.size() > MAX_WORK) {
                return false;
            }
        }
        for (long combination = 1; combination < combinations; combination++) {
            long digits = combination;
            for (int at : unknown) {
                Sizes choices = pieces.get(at).sizes();
                sizes[at] = choices.get((int) (digits % choices.count()));
                digits /= choices.count();
            }
            if (Relaxation.settles(pieces, sizes) != settles) {
                return false;
            }
        }
        return true;
    }
}
