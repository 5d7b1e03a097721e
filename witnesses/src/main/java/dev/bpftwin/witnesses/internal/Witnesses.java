package dev.bpftwin.witnesses.internal;

import dev.bpftwin.witnesses.internal.script.Script;
import dev.bpftwin.witnesses.internal.script.ScriptFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** The scripts that come with bpftwin. */
public final class Witnesses {
    private Witnesses() {}

    /** Returns the names of the files of witnesses. A jar's folder cannot be listed, so an index has them. */
    public static List<String> files() {
        return text("facts/index").lines().toList();
    }

    public static List<Script> in(String file) {
        return parse(text("facts/" + file));
    }

    /** Returns a script for each fact, under its name. */
    public static List<Script> all() {
        return files().stream().flatMap(file -> in(file).stream()).toList();
    }

    /** Returns a script for each kind of program and map, under the name of that offer. */
    public static List<Script> offers() {
        return parse(text("offers.txt"));
    }

    /** Returns everyday programs, right and wrong, which show no one fact. */
    public static List<Script> checks() {
        return parse(text("checks.txt"));
    }

    /** Reads scripts that may use the shared macros, types and maps. */
    public static List<Script> parse(String text) {
        return ScriptFile.read(text("facts/prelude.inc") + text);
    }

    private static String text(String name) {
        try (InputStream in = Objects.requireNonNull(Witnesses.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
