package dev.bpftwin.records;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.suite.Suite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The names in {@code touched.txt}: all that the suite's programs use of a kernel's types and config. */
final class Touched {
    private final Map<String, Names> byKeyword = new HashMap<>();
    private final Map<String, Names> members = new HashMap<>();

    /** Names, some of which end with {@code *}. */
    private static final class Names {
        final Set<String> whole = new HashSet<>();
        final List<String> prefixes = new ArrayList<>();

        void add(String words) {
            for (String word : words.strip().split(" +", -1)) {
                if (word.endsWith("*")) {
                    prefixes.add(word.substring(0, word.length() - 1));
                } else {
                    whole.add(word);
                }
            }
        }

        boolean contains(String name) {
            return whole.contains(name) || prefixes.stream().anyMatch(name::startsWith);
        }
    }

    Touched() {
        for (String line : Suite.read(Suite.FOLDER.resolve("touched.txt"))
                .replace("\n ", " ")
                .split("\n", -1)) {
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String[] words = line.split(" ", 2);
            String[] halves = words[1].split(":", 2);
            names(words[0]).add(halves[0]);
            if (halves.length == 2) {
                for (String struct : halves[0].split(" +", -1)) {
                    members.computeIfAbsent(struct, unused -> new Names()).add(halves[1]);
                }
            }
        }
    }

    private Names names(String keyword) {
        return byKeyword.computeIfAbsent(keyword, unused -> new Names());
    }

    /** Returns the options, without {@code CONFIG_}. */
    Set<String> options() {
        return names("config").whole;
    }

    boolean includes(BtfType type) {
        BtfKind kind = type.kind();
        String keyword = switch (kind) {
            case STRUCT, UNION -> "struct";
            case FUNC -> "func";
            case VAR -> "var";
            case TYPEDEF -> "typedef";
            default -> "";
        };
        return !type.name().isEmpty() && names(keyword).contains(type.name());
    }

    boolean includes(BtfType.Composite struct, String member) {
        return members.containsKey(struct.name()) && members.get(struct.name()).contains(member);
    }
}
