package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.ReadOptions;
import dev.bpftwin.loader.Setting;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.input.ProgramFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Which programs are loaded, and how, whatever the target and the question. Immutable; a run reads the files. */
public final class Workload {
    private final Builder values;

    private Workload(Builder values) {
        this.values = values;
    }

    /** Takes every program of these files, with the default options. */
    public static Workload of(Path... files) {
        return builder().files(List.of(files)).build();
    }

    /** Starts from no files, and the default options. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts from this workload. */
    public Builder toBuilder() {
        return values.copy();
    }

    /** Returns the BPF objects, C files ({@code .c}) and assembly files ({@code .s}, {@code .asm}). */
    public List<Path> files() {
        return values.files;
    }

    /** Returns which of their programs are wanted; by default, all. */
    public ProgramFilter filter() {
        return values.filter;
    }

    /** Returns the values that global variables get before the load. */
    public List<Preset> presets() {
        return values.presets;
    }

    /** Returns whose conventions the objects follow, if that was set. Otherwise any loader's are taken. */
    public Optional<Conventions> conventions() {
        return values.conventions;
    }

    /** Returns what the objects' applications would change. One that matches nothing in any file is bad input. */
    public List<Setting> settings() {
        return values.settings;
    }

    /** Returns the conventions and settings, as the loader takes them. */
    public ReadOptions readOptions() {
        return new ReadOptions(conventions().orElse(Conventions.AUTO), settings());
    }

    /** Returns the compiler of C files, if one was set. Otherwise it is {@code $CLANG}, or a clang on the path. */
    public Optional<String> compiler() {
        return values.compiler;
    }

    /** Returns the flags that the compiler gets after the usual ones. */
    public List<String> compilerFlags() {
        return values.compilerFlags;
    }

    /** Returns the loader's options; by default, with veristat's fix-ups. Each question asks for its own logs. */
    public LoadOptions loadOptions() {
        return values.loadOptions;
    }

    /** Returns how many objects a target works on at once. The default, 0, is one for each core, but one VM. */
    public int jobs() {
        return values.jobs;
    }

    /** Returns who is told of remarks, bad files and progress. */
    public Listener listener() {
        return values.listener;
    }

    /** Collects a workload; each method sets what {@link Workload} returns under its name. */
    public static final class Builder {
        private List<Path> files = List.of();
        private ProgramFilter filter = ProgramFilter.ALL;
        private List<Preset> presets = List.of();
        private Optional<Conventions> conventions = Optional.empty();
        private List<Setting> settings = List.of();
        private Optional<String> compiler = Optional.empty();
        private List<String> compilerFlags = List.of();
        private LoadOptions loadOptions =
                LoadOptions.builder().veristatFixups(true).build();
        private int jobs;
        private Listener listener = Listener.DEFAULT;

        private Builder() {}

        private Builder copy() {
            Builder copy = new Builder();
            copy.files = files;
            copy.filter = filter;
            copy.presets = presets;
            copy.conventions = conventions;
            copy.settings = settings;
            copy.compiler = compiler;
            copy.compilerFlags = compilerFlags;
            copy.loadOptions = loadOptions;
            copy.jobs = jobs;
            copy.listener = listener;
            return copy;
        }

        public Builder files(List<Path> files) {
            this.files = List.copyOf(files);
            return this;
        }

        public Builder filter(ProgramFilter filter) {
            this.filter = filter;
            return this;
        }

        public Builder presets(List<Preset> presets) {
            this.presets = List.copyOf(presets);
            return this;
        }

        public Builder conventions(Conventions conventions) {
            this.conventions = Optional.of(conventions);
            return this;
        }

        public Builder settings(List<Setting> settings) {
            this.settings = List.copyOf(settings);
            return this;
        }

        /**
         * Names the object that extensions go into, as {@code FILE} or {@code FILE/PROGRAM}. It is read at once, with
         * the compiler, conventions and settings so far.
         *
         * @throws BadInputException if it cannot be used, or has no such program
         */
        public Builder freplace(Path fileOrProgram) {
            LoadOptions.Extended target =
                    ProgramFile.extended(fileOrProgram, new Clang(compiler, compilerFlags), build().readOptions());
            return loadOptions(load -> load.extended(target));
        }

        public Builder compiler(String command) {
            compiler = Optional.of(command);
            return this;
        }

        public Builder compilerFlags(List<String> flags) {
            compilerFlags = List.copyOf(flags);
            return this;
        }

        /** Changes the loader's options, as in {@code load -> load.programFlags(ProgramLoad.STRICT_ALIGNMENT)}. */
        public Builder loadOptions(UnaryOperator<LoadOptions.Builder> change) {
            loadOptions = change.apply(loadOptions.toBuilder()).build();
            return this;
        }

        public Builder jobs(int jobs) {
            if (jobs < 0) {
                throw new BadInputException("the number of jobs must be 0 or more");
            }
            this.jobs = jobs;
            return this;
        }

        public Builder listener(Listener listener) {
            this.listener = listener;
            return this;
        }

        public Workload build() {
            return new Workload(copy());
        }
    }
}
