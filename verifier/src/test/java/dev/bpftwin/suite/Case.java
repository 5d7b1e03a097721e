package dev.bpftwin.suite;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A sequence of requests that is the same for a kernel and its model, as long as their answers are.
 *
 * @param name a group, a slash, and the rest
 * @param bulk whether the requests are too many to be recorded by name
 */
public record Case(String name, Caller caller, boolean bulk, Consumer<Session> requests) {
    public String group() {
        return name.substring(0, name.indexOf('/'));
    }

    /** Puts the requests, which take their types from {@code facts}, and returns the answers. */
    public List<Answer> run(Kernel kernel, KernelFacts facts) {
        try (Session session = new Session(kernel, facts)) {
            requests.accept(session);
            return session.answers();
        }
    }

    /** Describes where a model's answers differ from a kernel's, up to where the requests part. */
    public static List<String> differences(List<Answer> real, List<Answer> predicted) {
        List<String> found = new ArrayList<>();
        for (int i = 0; i < Math.max(real.size(), predicted.size()); i++) {
            if (i == real.size()
                    || i == predicted.size()
                    || !real.get(i).name().equals(predicted.get(i).name())) {
                found.add("the requests part after " + i + " answers");
                break;
            }
            real.get(i).differenceFrom(predicted.get(i)).ifPresent(found::add);
        }
        return found;
    }

    @Override
    public String toString() {
        return name;
    }
}
