package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Relocates one object's CO-RE accesses for one kernel. */
public final class CoreRelocator {
    /** The helper that a poisoned instruction calls; the log shows it as {@code unknown#195896080}. */
    public static final int POISON = 0xbad2310;

    private final ObjectModel model;
    private final Candidates source;
    private final Map<Integer, List<TypeRef>> candidates = new HashMap<>();
    private final Map<CoreQuery, Answer> answers = new HashMap<>();
    private final Map<CoreQuery, Failure> failures = new HashMap<>();

    /** Finds the types that may be the kernel's version of one of the object's. */
    @FunctionalInterface
    public interface Candidates {
        List<TypeRef> of(BtfType local);
    }

    public CoreRelocator(ObjectModel model, Candidates source) {
        this.model = model;
        this.source = source;
    }

    /** Returns the queries that concern the kernel, grouped by the type that they start from. */
    public static Collection<List<CoreQuery>> byRootType(ObjectModel model) {
        Map<Integer, List<CoreQuery>> groups = new LinkedHashMap<>();
        for (CoreQuery query : new LinkedHashSet<>(model.code().coreQueries())) {
            if (!CoreKind.isLocal(query.kind())) {
                groups.computeIfAbsent(query.rootType(), unused -> new ArrayList<>())
                        .add(query);
            }
        }
        return groups.values();
    }

    /** Returns how many queries one of these types fits. */
    public static long answerable(ObjectModel model, List<CoreQuery> queries, List<TypeRef> types) {
        return queries.stream()
                .map(query -> new Question(model.types(), query))
                .filter(question ->
                        types.stream().anyMatch(type -> question.ask(type).isPresent()))
                .count();
    }

    public void relocate(LinkedCode code) {
        for (Function.CoreAccess access : code.coreAccesses()) {
            CoreQuery query = access.query();
            if (!answers.containsKey(query) && !failures.containsKey(query)) {
                resolve(query);
            }
            Answer answer = answers.get(query);
            if (answer == null) {
                throw Objects.requireNonNull(failures.get(query));
            }
            patch(code, access.instruction(), answer);
        }
    }

    private void resolve(CoreQuery query) {
        Question question = new Question(model.types(), query);
        if (!question.concernsKernel()) {
            answers.put(query, question.unmatched());
        } else if (candidatesOf(query.rootType()).size() <= 1) {
            settle(query, question);
        } else {
            // Each query narrows the choice among namesakes for the next. Taking all of the object's queries in order
            // makes the result independent of which programs are loaded.
            for (CoreQuery sibling : model.code().coreQueries()) {
                if (sibling.rootType() == query.rootType()) {
                    settle(sibling, new Question(model.types(), sibling));
                }
            }
        }
    }

    private List<TypeRef> candidatesOf(int rootType) {
        return candidates.computeIfAbsent(rootType, id -> {
            BtfType root = model.types().type(id);
            if (root.name().isEmpty()) {
                throw Failure.malformed("a CO-RE relocation starts from an anonymous type, which no kernel can match");
            }
            return source.of(root);
        });
    }

    private void settle(CoreQuery query, Question question) {
        try {
            Answer agreed = null;
            List<TypeRef> fitting = new ArrayList<>();
            for (TypeRef candidate : question.concernsKernel() ? candidatesOf(query.rootType()) : List.<TypeRef>of()) {
                Answer answer = question.ask(candidate).orElse(null);
                if (answer != null) {
                    if (agreed != null && agreed.value() != answer.value()) {
                        throw refusal(
                                Errno.EINVAL, "this kernel has more than one " + candidate + ", and they disagree");
                    }
                    agreed = agreed == null ? answer : agreed;
                    fitting.add(candidate);
                }
            }
            if (agreed != null) {
                candidates.put(query.rootType(), fitting);
            }
            answers.put(query, agreed == null ? question.unmatched() : agreed);
        } catch (Failure failure) {
            failures.put(query, failure);
        }
    }

    private static void patch(LinkedCode code, int at, Answer answer) {
        Instruction insn = code.get(at);
        int instructionClass = insn.instructionClass();
        boolean wide = insn.isWideLoad() && insn.src() == 0 && at + 1 < code.size();
        boolean memory =
                instructionClass == Opcodes.LDX || instructionClass == Opcodes.ST || instructionClass == Opcodes.STX;
        boolean arithmetic =
                (instructionClass == Opcodes.ALU || instructionClass == Opcodes.ALU64) && !insn.hasRegisterOperand();
        if (!wide && !memory && !arithmetic) {
            throw Failure.malformed("instruction " + at + " has a CO-RE relocation, but no constant to relocate");
        }
        if (answer.missing() != null) {
            code.poison(at, POISON, answer.missing());
            return;
        }
        long held = wide ? code.wideImmediate(at) : memory ? insn.offset() : insn.imm();
        if (answer.compiled().orElse(held) != held) {
            throw Failure.malformed("instruction " + at + " holds " + held + " where its CO-RE relocation implies "
                    + answer.compiled().getAsLong());
        }
        if (wide) {
            code.setWide(at, 0, (int) answer.value(), (int) (answer.value() >>> 32));
        } else if (arithmetic) {
            code.set(at, insn.withImm((int) answer.value()));
        } else {
            patchAccess(code, at, answer);
        }
    }

    private static void patchAccess(LinkedCode code, int at, Answer answer) {
        Instruction insn = code.get(at);
        if (answer.value() < 0 || answer.value() > Short.MAX_VALUE) {
            throw refusal(
                    Errno.ERANGE,
                    "instruction " + at + " cannot reach its field, which this kernel has at byte " + answer.value());
        }
        int opcode = insn.code();
        Answer.Resize resize = answer.resize();
        if (resize != null) {
            if (resize.obstacle() != null) {
                code.poison(at, POISON, resize.obstacle());
                return;
            }
            int size = switch (resize.to()) {
                case 1 -> Opcodes.B;
                case 2 -> Opcodes.H;
                case 4 -> Opcodes.W;
                case 8 -> Opcodes.DW;
                default -> -1;
            };
            if (size < 0 || insn.accessBytes() != resize.from()) {
                throw refusal(
                        Errno.EINVAL,
                        "instruction " + at + " cannot follow its field from " + resize.from() + " to " + resize.to()
                                + " bytes");
            }
            opcode = insn.mode() | size | insn.instructionClass();
        }
        code.set(at, new Instruction(opcode, insn.dst(), insn.src(), (int) answer.value(), insn.imm()));
    }

    private static Failure refusal(int errno, String reason) {
        return new Failure(Stage.RELOCATION, errno, reason);
    }
}
