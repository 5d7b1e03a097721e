package dev.bpftwin.matrix.internal.grid;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.internal.veristat.Filters;
import dev.bpftwin.text.TextFiles;
import dev.bpftwin.text.internal.Glob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A checked-in description of a matrix, in YAML. Paths in it are relative to its folder.
 *
 * @param presets by patterns of file names
 */
public record MatrixFile(
        Path folder,
        List<String> targets,
        List<String> objects,
        List<String> filters,
        Map<String, List<Preset>> presets,
        List<Expectation> expectations,
        Optional<String> capabilities) {
    /** The file that is read if there is one and none is named. */
    public static final Path USUAL = Path.of("bpftwin.yaml");

    /** Says nothing. */
    public static final MatrixFile EMPTY =
            new MatrixFile(Path.of(""), List.of(), List.of(), List.of(), Map.of(), List.of(), Optional.empty());

    private static final List<String> KEYS =
            List.of("version", "targets", "objects", "filters", "presets", "expect-rejected", "caps");
    private static final List<String> EXPECTATION_KEYS = List.of("program", "on", "message");

    /** Reads a file. A key that is not known is an error, since a misspelt one would silently test less. */
    public static MatrixFile read(Path file) {
        String text = TextFiles.readExactly(file).replaceAll("(?m)(?<![ \\t])[ \\t]++$", "");
        try {
            JsonNode root = new YAMLMapper()
                    .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                    .readTree(text);
            return of(file.resolveSibling(""), fields(root, KEYS));
        } catch (JsonProcessingException e) {
            String line = e.getLocation() == null
                    ? ""
                    : " near line " + e.getLocation().getLineNr();
            throw new BadInputException(
                    file + ": not YAML" + line + ": " + e.getOriginalMessage().strip(), e);
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }

    private static MatrixFile of(Path folder, Map<String, JsonNode> fields) {
        if (!strings(fields, "version").equals(List.of("1"))) {
            throw new BadInputException("needs the line 'version: 1', the only version that this bpftwin reads");
        }
        Map<String, List<Preset>> presets = new LinkedHashMap<>();
        JsonNode presetNode = fields.get("presets");
        if (presetNode != null && !presetNode.isNull()) {
            if (!presetNode.isObject()) {
                throw new BadInputException("presets should have a list under each file's name");
            }
            presetNode
                    .properties()
                    .forEach(entry -> presets.put(
                            entry.getKey(),
                            strings(entry.getValue(), "presets").stream()
                                    .map(Preset::parse)
                                    .toList()));
        }
        List<Expectation> expectations = new ArrayList<>();
        JsonNode expected = fields.get("expect-rejected");
        if (expected != null && !expected.isNull()) {
            (expected.isArray() ? expected : List.of(expected)).forEach(node -> expectations.add(expectation(node)));
        }
        List<String> capabilities = strings(fields, "caps");
        return new MatrixFile(
                folder,
                strings(fields, "targets"),
                strings(fields, "objects"),
                strings(fields, "filters"),
                presets,
                expectations,
                capabilities.isEmpty() ? Optional.empty() : Optional.of(String.join(",", capabilities)));
    }

    private static Expectation expectation(JsonNode node) {
        Map<String, JsonNode> fields = node.isValueNode() ? Map.of("program", node) : fields(node, EXPECTATION_KEYS);
        List<String> programs = strings(fields, "program");
        if (programs.isEmpty()) {
            throw new BadInputException("each entry of expect-rejected needs a program");
        }
        return new Expectation(
                Filters.parse(programs).namesOnly(),
                strings(fields, "on"),
                String.join(" ", strings(fields, "message")));
    }

    private static Map<String, JsonNode> fields(JsonNode node, List<String> known) {
        if (!node.isObject()) {
            throw new BadInputException("expected the keys " + String.join(", ", known));
        }
        Map<String, JsonNode> fields = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String key = entry.getKey().strip().toLowerCase(Locale.ROOT).replace('_', '-');
            if (!known.contains(key)) {
                throw new BadInputException(
                        "unknown key '" + entry.getKey() + "'; there are " + String.join(", ", known));
            }
            if (fields.put(key, entry.getValue()) != null) {
                throw new BadInputException("the key '" + key + "' is there twice");
            }
        }
        return fields;
    }

    private static List<String> strings(Map<String, JsonNode> fields, String key) {
        JsonNode node = fields.get(key);
        return node == null ? List.of() : strings(node, key);
    }

    private static List<String> strings(JsonNode node, String key) {
        List<String> strings = new ArrayList<>();
        for (JsonNode item : node.isArray() ? node : List.of(node)) {
            if (!item.isValueNode()) {
                throw new BadInputException(key + " should be text or a list of texts; quote one that has ': ' in it");
            }
            if (!item.isNull()) {
                // YAML takes an unquoted "!name" for a tag on nothing.
                if (item.asText().isBlank()) {
                    throw new BadInputException(key + " has an empty entry; quote one that starts with ! or *");
                }
                strings.add(item.asText().strip());
            }
        }
        return strings;
    }

    /** Returns a target's name with the path of its image, if it has one, as it is from the working folder. */
    public String locate(String target) {
        TargetName name = TargetName.of(target);
        if (!name.takesImage()) {
            return target;
        }
        Path image = folder.resolve(name.argument());
        return Files.isRegularFile(image) ? name.scheme() + image : target;
    }

    /** Returns the objects, with any {@code *} in the last part of a path expanded. A pattern that finds none is a problem. */
    public List<Path> paths(Consumer<BadInputException> problems) {
        List<Path> paths = new ArrayList<>();
        for (String pattern : objects) {
            try {
                paths.addAll(expand(pattern));
            } catch (BadInputException e) {
                problems.accept(e);
            }
        }
        return paths;
    }

    private List<Path> expand(String pattern) {
        int slash = pattern.lastIndexOf('/');
        String last = pattern.substring(slash + 1);
        if (!last.contains("*")) {
            return List.of(folder.resolve(pattern));
        }
        Path parent = folder.resolve(pattern.substring(0, slash + 1));
        try (Stream<Path> files = Files.list(parent)) {
            List<Path> found = files.filter(file -> Glob.matches(last, String.valueOf(file.getFileName())))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new BadInputException("no file matches " + pattern);
            }
            return found;
        } catch (IOException e) {
            throw TextFiles.problem(parent, e);
        }
    }

    /** Returns the presets for a file. */
    public List<Preset> presetsOf(String fileName) {
        return presets.entrySet().stream()
                .filter(entry -> Glob.matches(entry.getKey(), fileName))
                .flatMap(entry -> entry.getValue().stream())
                .toList();
    }

    /** Returns the patterns under {@code presets} that none of these files matches. */
    public List<String> unusedPresets(List<String> fileNames) {
        return presets.keySet().stream()
                .filter(pattern -> fileNames.stream().noneMatch(name -> Glob.matches(pattern, name)))
                .toList();
    }
}
