package dev.bpftwin.bridge.internal;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.ModuleBtf;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The types of modules as sysfs has them, which anyone may read. */
final class ModuleFiles {

    private ModuleFiles() {}

    /** Lists the modules for a model. Only {@code bpf()} knows their ids and descriptors, so these are made up. */
    static List<ModuleBtf> read(File folder, Btf base) {
        File[] files = folder.listFiles(file -> !file.getName().equals("vmlinux"));
        if (files == null) {
            return List.of();
        }
        Arrays.sort(files);
        List<ModuleBtf> modules = new ArrayList<>();
        for (File file : files) {
            HostFiles.read(file.getPath())
                    .flatMap(bytes -> parse(bytes, base))
                    .ifPresent(btf -> modules.add(ModuleBtf.forModel(file.getName(), modules.size(), btf)));
        }
        return List.copyOf(modules);
    }

    /** One module whose types cannot be read should not fail the programs that have no use for it. */
    static Optional<Btf> parse(byte[] bytes, Btf base) {
        try {
            return Optional.of(Btf.parseSplit(bytes, base));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}
