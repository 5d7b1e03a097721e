package dev.bpftwin.generated;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a campaign of any length in a VM, and writes each disagreement as a file that {@code reduce} takes. */
public final class LongRun {
    private LongRun() {}

    public static void main(String[] args) throws IOException {
        if (args.length < 5) {
            System.err.println("arguments: KERNEL CAPS FIRST_SEED COUNT OUTPUT_FOLDER [FOLDER_OF_OBJECTS_TO_MUTATE]");
            System.exit(2);
        }
        TargetOptions options = TargetOptions.defaults().withCapabilities(TargetOptions.parseCapabilities(args[1]));
        long seed = Long.parseLong(args[2]);
        int count = Integer.parseInt(args[3]);
        Path output = Files.createDirectories(Path.of(args[4]));
        Campaign campaign;
        try (Kernel kernel = Target.parse("vm:" + args[0], options).open();
                Kernel model = Target.parse("model:" + args[0], options).open()) {
            campaign = new Campaign(kernel, model, disagreement -> save(disagreement, output));
            if (args.length > 5) {
                campaign.mutate(Originals.in(Path.of(args[5]), model), seed, count);
            } else {
                campaign.generate(seed, count, !args[1].equals("none"));
            }
        }
        System.out.println(campaign);
        System.exit(campaign.equalLogs == campaign.programs ? 0 : 1);
    }

    private static void save(Campaign.Disagreement disagreement, Path folder) {
        String name = disagreement.name() + "-"
                + Integer.toHexString(disagreement.program().functions().hashCode());
        System.out.println("== " + name + ".s " + disagreement);
        try {
            Files.writeString(
                    folder.resolve(name + ".s"), disagreement.program().text());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
