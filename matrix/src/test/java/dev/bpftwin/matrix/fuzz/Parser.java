package dev.bpftwin.matrix.fuzz;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.log.LogDifference;
import dev.bpftwin.matrix.internal.input.Assemblies;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The parsers that are fuzzed. Each also uses what it has read, since much is decoded only on demand. */
enum Parser {
    ELF {
        @Override
        void read(byte[] input) {
            link(ObjectSpec.parse("fuzz.o", input));
        }
    },
    BTF {
        @Override
        void read(byte[] input) {
            Btf btf = Btf.parse(input);
            for (int id = 1; btf.hasType(id); id++) {
                btf.idsNamed(btf.type(id).name());
                btf.underlying(id);
                btf.sizeOf(id);
            }
        }
    },
    ASSEMBLY {
        @Override
        void read(byte[] input) {
            Assembly assembly = Assembler.assemble(TextFiles.decode(input));
            link(Assemblies.toSpec("fuzz.s", assembly));
            assembly.text();
        }
    },
    LOG {
        @Override
        void read(byte[] input) {
            String text = TextFiles.decode(input);
            Diagnosis.isLog(text);
            Diagnosis.ofLog(text);
            LogDifference.first(text, text.substring(text.length() / 2), 3);
        }
    },
    PRESET {
        @Override
        void read(byte[] input) {
            Preset preset = Preset.parse(TextFiles.decode(input));
            Examples.WITH_VARIABLES.stream()
                    .filter(object -> object.variables().contains(preset.variable()))
                    .forEach(object -> object.withPresets(List.of(preset)));
        }
    };

    /** The working folder is the module's, in tests and in the fuzzer. */
    static final Path EXAMPLES = Path.of("../examples");

    abstract void read(byte[] input);

    /** Tells whether the input is good. Any exception but the typed one escapes, and is a finding. */
    boolean accepts(byte[] input) {
        try {
            read(input);
            return true;
        } catch (BadInputException e) {
            if (e.getMessage() == null || e.getMessage().isBlank()) {
                throw new AssertionError("a refusal gives no cause", e);
            }
            return false;
        }
    }

    String folder() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static void link(ObjectSpec object) {
        object.variables();
        for (ProgramSpec program : object.programs()) {
            object.link(program.name());
        }
    }

    private static final class Examples {
        static final List<ObjectSpec> WITH_VARIABLES = List.of(
                ObjectSpec.read(EXAMPLES.resolve("connect_audit.o")),
                ObjectSpec.read(EXAMPLES.resolve("rate_limit.o")),
                ObjectSpec.read(EXAMPLES.resolve("xdp_filter.o")));

        private Examples() {}
    }
}
