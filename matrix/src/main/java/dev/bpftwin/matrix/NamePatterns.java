package dev.bpftwin.matrix;

import dev.bpftwin.text.internal.Glob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Filters on names, of which any may match. A list may name each of thousands of programs, so plain names are hashed. */
final class NamePatterns {
    private static final String ANY = "*";

    /** The patterns of programs, by the pattern of their file. */
    private final Map<String, Patterns> programs = new HashMap<>();

    private final Patterns files = new Patterns();

    private static final class Patterns {
        final Set<String> plain = new HashSet<>();
        final List<String> globs = new ArrayList<>();

        void add(String pattern) {
            if (pattern.contains(ANY)) {
                globs.add(pattern);
            } else {
                plain.add(pattern);
            }
        }

        Stream<String> matching(String name) {
            return Stream.concat(
                    Stream.of(name).filter(plain::contains), globs.stream().filter(glob -> Glob.matches(glob, name)));
        }
    }

    /** Adds a pair of globs, of which an empty one matches everything. */
    void add(String file, String program) {
        programs.computeIfAbsent(file.isEmpty() ? ANY : file, pattern -> {
                    files.add(pattern);
                    return new Patterns();
                })
                .add(program.isEmpty() ? ANY : program);
    }

    boolean isEmpty() {
        return programs.isEmpty();
    }

    boolean match(String file, String program) {
        return programsOf(file)
                .anyMatch(patterns -> patterns.matching(program).findAny().isPresent());
    }

    boolean matchAllOf(String file) {
        return programsOf(file).anyMatch(patterns -> patterns.globs.contains(ANY));
    }

    boolean mayMatchSomeOf(String file) {
        return programsOf(file).findAny().isPresent();
    }

    private Stream<Patterns> programsOf(String file) {
        return files.matching(file).flatMap(pattern -> Stream.ofNullable(programs.get(pattern)));
    }
}
