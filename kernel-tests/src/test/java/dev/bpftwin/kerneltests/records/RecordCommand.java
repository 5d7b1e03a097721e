package dev.bpftwin.kerneltests.records;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.records.KernelRecord;
import dev.bpftwin.records.Recorder;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What {@code scripts/record} runs. */
public final class RecordCommand {
    private static final String GROUPS = "--groups=";

    private RecordCommand() {}

    public static void main(String[] args) throws IOException {
        List<String> images = new ArrayList<>(List.of(args));
        Optional<String> groups =
                images.stream().filter(word -> word.startsWith(GROUPS)).findAny();
        groups.ifPresent(images::remove);
        Recorder recorder = new Recorder(
                images.remove("--afresh"),
                groups.map(word -> List.of(word.substring(GROUPS.length()).split(",", -1))),
                images.remove("--verdicts"));
        if (images.stream().anyMatch(word -> word.startsWith("-"))) {
            System.err.println("usage: scripts/record [--afresh] [--groups=GROUP,...] [--verdicts] [IMAGE...]");
            System.exit(2);
        }
        if (images.isEmpty()) {
            KernelRecord.all().stream()
                    .map(KernelRecord::image)
                    .filter(name -> name.contains("/"))
                    .forEach(images::add);
        }
        boolean agrees = true;
        for (String image : images) {
            try (Kernel unbooted = open("model:" + image, Caller.ROOT)) {
                agrees &= recorder.record(image, unbooted.facts(), caller -> open("vm:" + image, caller));
            } catch (BadInputException | KernelUnavailableException e) {
                System.err.println("record: " + e.getMessage());
                System.exit(e instanceof BadInputException ? 2 : 3);
            }
        }
        System.exit(agrees ? 0 : 1);
    }

    private static Kernel open(String target, Caller caller) {
        return Target.parse(target, options(caller)).open();
    }

    static TargetOptions options(Caller caller) {
        return TargetOptions.defaults().withCapabilities(caller.capabilities());
    }
}
