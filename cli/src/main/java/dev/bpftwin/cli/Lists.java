package dev.bpftwin.cli;

import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Arguments that stand for the lines of a file. */
final class Lists {
    private Lists() {}

    /** Replaces each {@code @file} among the arguments with that file's lines, but for blank ones and comments. */
    static List<String> expand(List<String> arguments) {
        List<String> expanded = new ArrayList<>();
        for (String argument : arguments) {
            if (argument.startsWith("@")) {
                TextFiles.read(Path.of(argument.substring(1)))
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                        .forEach(expanded::add);
            } else {
                expanded.add(argument);
            }
        }
        return expanded;
    }

    static List<String> targetNames(List<String> names) {
        return expand(names).stream()
                .flatMap(name -> TargetName.of(name).expand().stream())
                .toList();
    }

    static List<Path> paths(List<String> files) {
        return expand(files).stream().map(Path::of).toList();
    }
}
