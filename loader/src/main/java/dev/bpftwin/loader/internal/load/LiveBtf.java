package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An object's types in a kernel. Most programs load without them, so a refusal is only a warning to those. */
final class LiveBtf {
    private final KernelContext kernel;
    private final ObjectModel model;
    private final ContextArguments contextArguments = new ContextArguments();
    private @Nullable Outcome outcome;

    LiveBtf(KernelContext kernel, ObjectModel model) {
        this.kernel = kernel;
        this.model = model;
    }

    /** Returns the loaded types, or null if the object has none or the kernel refused them. */
    @Nullable
    Descriptor descriptor() {
        if (model.btf() == null) {
            return null;
        }
        if (outcome == null) {
            outcome = load(model.types());
        }
        if (outcome.verdict() == Verdict.UNDECIDED) {
            throw Failure.of(Stage.BTF, "loading the object's BTF", outcome);
        }
        return outcome.verdict() == Verdict.ACCEPTED ? outcome.descriptor() : null;
    }

    private Outcome load(Btf btf) {
        BtfBuilder out = new BtfBuilder(btf);
        contextArguments.addTwins(model, out, kernel);
        new BtfSanitizer(btf, out, kernel).run();
        byte[] bytes = out.bytes(kernel.order());
        Outcome quiet = kernel.kernel().loadBtf(bytes, LogRequest.NONE);
        // The log lists every type, so it is worth asking for only when there is something to explain.
        return quiet.verdict() == Verdict.REJECTED
                ? kernel.kernel().loadBtf(bytes, LogRequest.level(LogRequest.BASIC))
                : quiet;
    }

    /** Returns why the kernel refused the types, if it was given them and did. */
    Optional<Failure> refusal() {
        if (outcome == null || outcome.verdict() != Verdict.REJECTED) {
            return Optional.empty();
        }
        String why = Reasons.ofTypes(outcome, model.types());
        return Optional.of(new Failure(Stage.BTF, outcome.errno(), "the kernel refused the object's BTF: " + why));
    }

    List<FunctionInfo> functions(ProgramType type, LinkedCode code) {
        return contextArguments.retype(type, code.functions());
    }

    void close() {
        if (outcome != null) {
            outcome.close();
        }
    }
}
