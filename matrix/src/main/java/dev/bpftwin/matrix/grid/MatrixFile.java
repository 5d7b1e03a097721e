package dev.bpftwin.matrix.grid;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.Setting;
import dev.bpftwin.matrix.Listener;
import dev.bpftwin.matrix.ProgramFilter;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Input;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.Remarks;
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
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked-in description of a matrix, in YAML. Paths in it are relative to its folder. Immutable. */
public final class MatrixFile {
    /** The file that is read if there is one and none is named. */
    public static final Path USUAL = Path.of("bpftwin.yaml");

    /** Says nothing. */
    public static final MatrixFile EMPTY = new MatrixFile(Path.of(""), Map.of());

    private static final List<String> KEYS = List.of(
            "version",
            "targets",
            "objects",
            "filters",
            "presets",
            "loader",
            "sections",
            "maps",
            "freplace",
            "expect-rejected",
            "caps",
            "lockdown",
            "attach");
    private static final List<String> EXPECTATION_KEYS = List.of("program", "on", "message");

    private final Path folder;
    private final List<String> targets;
    private final List<String> objects;
    private final List<String> filters;
    private final List<String> capabilities;
    private final ByFile<Preset> presets;
    private final ByFile<Conventions> loaders;
    private final ByFile<Setting> sections;
    private final ByFile<Setting> maps;
    private final ByFile<String> extended;
    private final Optional<Lockdown> lockdown;
    private final Optional<Boolean> attach;
    private final List<Expectation> expectations;

    private MatrixFile(Path folder, Map<String, JsonNode> fields) {
        this.folder = folder;
        targets = strings(fields, "targets").stream()
                .flatMap(name -> TargetName.of(name).expand().stream())
                .toList();
        objects = strings(fields, "objects");
        filters = strings(fields, "filters");
        capabilities = strings(fields, "caps");
        if (fields.containsKey("presets")
                && !fields.get("presets").isObject()
                && !fields.get("presets").isNull()) {
            throw new BadInputException("presets should have a list under each file's name");
        }
        presets = byFile(fields, "presets", Preset::parse);
        loaders = byFile(fields, "loader", Conventions::parse);
        sections = byFile(fields, "sections", Setting::section);
        maps = byFile(fields, "maps", Setting::map);
        extended = byFile(fields, "freplace", text -> text);
        lockdown = word(fields, "lockdown").map(Lockdown::parse);
        attach = word(fields, "attach").map(word -> truth("attach", word));
        expectations = expectations(fields.get("expect-rejected"));
    }

    /** Reads a file. A key that is not known is an error, since a misspelt one would silently test less. */
    public static MatrixFile read(Path file) {
        String text = TextFiles.readExactly(file).replaceAll("(?m)(?<![ \\t])[ \\t]++$", "");
        try {
            JsonNode root = new YAMLMapper()
                    .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                    .readTree(text);
            Map<String, JsonNode> fields = fields(root, KEYS);
            if (!strings(fields, "version").equals(List.of("1"))) {
                throw new BadInputException("needs the line 'version: 1', the only version that this bpftwin reads");
            }
            return new MatrixFile(file.resolveSibling(""), fields);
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

    /** Reads a value, a list, or either of them under each file's name. */
    private static <T> ByFile<T> byFile(Map<String, JsonNode> fields, String key, Function<String, T> parse) {
        Map<String, List<T>> values = new LinkedHashMap<>();
        JsonNode node = fields.get(key);
        if (node != null && !node.isNull()) {
            for (Map.Entry<String, JsonNode> entry :
                    node.isObject() ? node.properties() : Map.of("*", node).entrySet()) {
                values.put(
                        entry.getKey(),
                        strings(entry.getValue(), key).stream().map(parse).toList());
            }
        }
        return new ByFile<>(key, values);
    }

    private static List<Expectation> expectations(@Nullable JsonNode node) {
        List<Expectation> expectations = new ArrayList<>();
        if (node != null && !node.isNull()) {
            (node.isArray() ? node : List.of(node)).forEach(entry -> expectations.add(expectation(entry)));
        }
        return expectations;
    }

    private static Expectation expectation(JsonNode node) {
        Map<String, JsonNode> fields = node.isValueNode() ? Map.of("program", node) : fields(node, EXPECTATION_KEYS);
        List<String> programs = strings(fields, "program");
        if (programs.isEmpty()) {
            throw new BadInputException("each entry of expect-rejected needs a program");
        }
        return new Expectation(
                ProgramFilter.parse(programs), strings(fields, "on"), String.join(" ", strings(fields, "message")));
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

    private static Optional<String> word(Map<String, JsonNode> fields, String key) {
        List<String> words = strings(fields, key);
        if (words.size() > 1) {
            throw new BadInputException(key + " takes one value");
        }
        return words.stream().findFirst();
    }

    private static boolean truth(String key, String word) {
        if (!word.equalsIgnoreCase("true") && !word.equalsIgnoreCase("false")) {
            throw new BadInputException(key + " is '" + word + "', not true or false");
        }
        return Boolean.parseBoolean(word);
    }

    /** Returns these options with what the file sets for its targets, such as the capabilities. */
    public TargetOptions applyTo(TargetOptions options) {
        TargetOptions applied =
                options.withLockdown(lockdown.orElse(options.lockdown())).withAttach(attach.orElse(options.attaches()));
        return capabilities.isEmpty()
                ? applied
                : applied.withCapabilities(TargetOptions.parseCapabilities(String.join(",", capabilities)));
    }

    /**
     * Returns the targets in order, by their names in reports. Those do not depend on where the file is.
     *
     * @param options is taken as it is; see {@link #applyTo}
     */
    public Map<String, Target> targets(TargetOptions options) {
        Map<String, Target> named = new LinkedHashMap<>();
        targets.forEach(name -> named.put(TargetName.of(name).spelling(), Target.parse(locate(name), options)));
        return named;
    }

    List<Expectation> expectations() {
        return expectations;
    }

    /** Returns the workload's files or else the objects of this one, with the filters and options of both. */
    Inputs inputs(Workload workload, Remarks remarks) {
        boolean usesObjects = workload.files().isEmpty();
        List<Path> paths = usesObjects ? paths(remarks) : workload.files();
        if (paths.isEmpty()) {
            throw new BadInputException("no file was given: name some, or list objects in " + USUAL);
        }
        List<Input> files = Input.of(paths, name -> optionsOf(name, workload));
        if (usesObjects) {
            Stream.of(presets, loaders, sections, maps, extended).forEach(values -> values.requireUsedBy(files));
        }
        return new Inputs(files, ProgramFilter.parse(filters).plus(workload.filter()), remarks);
    }

    /** Returns the options of one object. The workload's own come last, and so win. */
    private Workload optionsOf(String fileName, Workload workload) {
        Workload.Builder options = workload.toBuilder()
                .presets(Stream.concat(presets.of(fileName), workload.presets().stream())
                        .toList())
                .settings(Stream.of(sections.of(fileName), maps.of(fileName), workload.settings().stream())
                        .flatMap(settings -> settings)
                        .toList());
        workload.conventions().or(() -> loaders.lastOf(fileName)).ifPresent(options::conventions);
        if (workload.loadOptions().extended().isEmpty()) {
            extended.lastOf(fileName).map(folder::resolve).ifPresent(options::freplace);
        }
        return options.build();
    }

    /** Returns a target's name with the path of its image, if it has one, as it is from the working folder. */
    private String locate(String target) {
        TargetName name = TargetName.of(target);
        if (!name.takesImage()) {
            return target;
        }
        Path image = folder.resolve(name.argument());
        return Files.isRegularFile(image) ? name.scheme() + image : target;
    }

    /** Returns the objects, with any {@code *} in the last part of a path expanded. A pattern that finds none is a problem. */
    private List<Path> paths(Listener listener) {
        List<Path> paths = new ArrayList<>();
        for (String pattern : objects) {
            try {
                paths.addAll(expand(pattern));
            } catch (BadInputException e) {
                listener.problem(e);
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
}
