package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.convention.SectionChange;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.link.Linker;
import dev.bpftwin.loader.internal.link.Symbolic;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Reading;
import dev.bpftwin.loader.internal.relocate.CoreRelocator;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One object on its way into one kernel. It is not thread-safe. */
public final class ObjectLoad {
    private final KernelContext kernel;
    private final ObjectModel model;
    private final LoadOptions options;
    private final CoreRelocator core;
    private final LiveBtf btf;
    private final MapPlans plans;
    private final LiveMaps maps;
    private final Uses uses;
    private final StructOpsCallbacks callbacks;
    private final ProgramArrays arrays;
    private @Nullable ReplacedPrograms replaced;

    public ObjectLoad(KernelContext shared, ObjectModel model, LoadOptions options) {
        kernel = shared.forObject(model, options);
        this.model = model;
        this.options = options;
        core = new CoreRelocator(
                model, local -> kernel.candidates(local, options.targetBtf().orElse(null)));
        btf = new LiveBtf(kernel, model);
        plans = new MapPlans(kernel, model, options);
        maps = new LiveMaps(kernel, model, plans, btf, options);
        uses = new Uses(model, new KernelExterns(kernel, model, options.veristatFixups()), plans, maps);
        callbacks = new StructOpsCallbacks(model, options, plans, maps);
        arrays = new ProgramArrays(model, maps);
    }

    /** Makes extensions go into a program of another object: the named one, or any that has their function. */
    public void replaceFunctionsOf(ObjectModel target, @Nullable String program) {
        LoadOptions plain = LoadOptions.builder()
                .veristatFixups(options.veristatFixups())
                .targetBtf(options.targetBtf().orElse(null))
                .kernelConfig(options.kernelConfig().orElse(null))
                .build();
        replaced = new ReplacedPrograms(target, program, new ObjectLoad(kernel, target, plain));
    }

    /** Takes a program as far as it goes. */
    public Attempt attempt(String name, LogRequest log) {
        Program program = model.program(name);
        Attempt attempt = newAttempt(program);
        List<Descriptor> jumpTables = new ArrayList<>();
        try {
            ProgramLoad.Builder request = Failure.catchingBadInput(() -> prepare(program, attempt, jumpTables));
            attempt.answered(kernel.kernel().loadProgram(request.log(log).build()));
            if (attempt.verdict() == Verdict.ACCEPTED) {
                arrays.accepted(program, attempt.program());
            } else if (attempt.errno() == Errno.EINVAL) {
                arrays.conflict(program, attempt.program()).ifPresent(attempt::suspect);
            }
        } catch (Failure failure) {
            attempt.stopped(failure);
        } finally {
            jumpTables.forEach(Descriptor::close);
        }
        return attempt;
    }

    private Attempt newAttempt(Program program) {
        return new Attempt(
                program.spec(),
                model.code().functions().get(program.function()).instructions().size());
    }

    private ProgramLoad.Builder prepare(Program program, Attempt attempt, List<Descriptor> jumpTables) {
        requireByteOrder();
        String fault = model.reading().programFaults().get(program.spec().name());
        if (fault != null) {
            throw Failure.malformed(fault);
        }
        attempt.loadAs(adapt(program.spec()));
        if (program.spec().type() == ProgramType.EXT && attempt.program().type() != ProgramType.EXT) {
            attempt.warn("only its body was checked, as if in SEC(\""
                    + attempt.program().effectiveSection()
                    + "\")");
        }
        LinkedCode code = linkCalls(program);
        attempt.linked(code);
        if (program.spec().type() == ProgramType.UNSPEC) {
            throw Failure.malformed("section " + program.spec().section() + " names no known program type; give "
                    + new SectionChange(program.spec().section(), "SECTION") + ", with a section such as tc or xdp");
        }
        if (model.reading().conventions() != Conventions.AUTO) {
            // A real loader stops at the first map that it cannot create, whoever uses it.
            declaredMaps().forEach(maps::get);
        }
        relocate(code);
        AttachPoint point = program.spec().type() == ProgramType.STRUCT_OPS
                ? callbacks.attachPoint(attempt)
                : AttachPoint.of(attempt.program(), kernel, withTarget(attempt.program()));
        Descriptor types = model.reading().linking() == Reading.Linking.WHOLE_TEXT ? null : btf.descriptor();
        btf.refusal().ifPresent(refusal -> attempt.warn(refusal.reason()));
        List<Integer> descriptorArray = uses.bind(code, attempt, jumpTables);
        ProgramSpec spec = attempt.program();
        return ProgramLoad.builder(spec.type(), code.instructions())
                .name(spec.name())
                .license(model.license())
                .flags(spec.flags() | options.programFlags())
                .kernelVersion(
                        model.kernelVersion() != 0
                                ? model.kernelVersion()
                                : kernel.facts().version().code())
                .expectedAttachType(spec.attachType())
                .attachBtfId(point.typeId())
                .attachTarget(point.owner())
                .btf(types)
                .functions(
                        types == null ? List.of() : btf.functions(program.spec().type(), code))
                .lines(types == null ? List.of() : code.lines())
                .descriptorArray(descriptorArray);
    }

    private LoadOptions withTarget(ProgramSpec program) {
        return replaced == null
                        || program.type() != ProgramType.EXT
                        || options.targetProgram(program.name()).isPresent()
                ? options
                : options.toBuilder()
                        .targetProgram(program.name(), replaced.targetOf(program))
                        .build();
    }

    private void requireByteOrder() {
        if (!model.byteOrder().equals(kernel.order()) && kernel.facts().runsPrograms()) {
            String order = model.byteOrder().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little";
            throw new Failure(
                    Stage.OBJECT,
                    Errno.ENOEXEC,
                    "the object is " + order + "-endian and this kernel is not; only a model can verify it");
        }
    }

    /** Returns a program with the type and attach type that this kernel and these options call for. */
    public ProgramSpec adapt(ProgramSpec program) {
        if (program.type() == ProgramType.EXT
                && options.veristatFixups()
                && replaced == null
                && model.btf() != null
                && options.targetProgram(program.name()).isEmpty()) {
            return Veristat.standAlone(program, model.types());
        }
        if (program.type() == ProgramType.KPROBE && program.section().startsWith("usdt") && hasUprobeMulti()) {
            return program.withType(ProgramType.KPROBE, AttachType.TRACE_UPROBE_MULTI.number());
        }
        return program;
    }

    /** Only creating a link would tell for sure, and a loader attaches nothing. */
    private boolean hasUprobeMulti() {
        return kernel.facts()
                .btf()
                .map(types ->
                        types.find("bpf_uprobe_multi_link", BtfKind.STRUCT).isPresent())
                .orElseGet(() -> kernel.facts().version().compareTo(new KernelVersion(6, 6, 0)) >= 0);
    }

    /** Links a program, and settles all that needs no descriptor. */
    public LinkedCode link(Program program) {
        LinkedCode code = linkCalls(program);
        relocate(code);
        return code;
    }

    public Symbolic symbolic(LinkedCode code) {
        return Symbolic.of(model, code, plans::plan);
    }

    private LinkedCode linkCalls(Program program) {
        return Linker.link(model, program, program.exceptionCallback() >= 0 && kernel.has(Feature.BTF_DECL_TAG));
    }

    private void relocate(LinkedCode code) {
        core.relocate(code);
        uses.settle(code);
    }

    /** Tells whether a load of the whole object includes a program. */
    public boolean isWanted(ProgramSpec program) {
        return callbacks.isWanted(program);
    }

    public List<String> structOpsMaps(String programName) {
        return callbacks.structOpsMaps(programName);
    }

    public Descriptor map(String name) {
        requireByteOrder();
        return maps.get(model.mapIndex(name));
    }

    public byte[] structOpsValue(String mapName, ProgramSource programs) {
        return plans.layout(model.mapIndex(mapName)).value(programs);
    }

    /** Returns the names of the programs that some program array starts with. */
    public Set<String> arrayElements() {
        return arrays.elements();
    }

    /** Puts a loaded program into the arrays that start with it, and returns the refusal if there is one. */
    public Optional<Attempt> insert(String name, Descriptor loaded) {
        Program program = model.program(name);
        Attempt attempt = newAttempt(program);
        attempt.loadAs(adapt(program.spec()));
        try {
            arrays.insert(attempt.program(), loaded);
            return Optional.empty();
        } catch (Failure failure) {
            attempt.stopped(failure);
            return Optional.of(attempt);
        }
    }

    /** Creates the declared maps that no program uses, and returns why any of them was refused. */
    public List<String> unusedMapRefusals() {
        Set<Integer> unused = new LinkedHashSet<>(declaredMaps());
        model.programs()
                .values()
                .forEach(program -> unused.removeAll(model.code().mapsOf(program)));
        List<String> refusals = new ArrayList<>();
        for (int index : unused) {
            try {
                Failure.catchingBadInput(() -> map(model.maps().get(index).name()));
            } catch (Failure failure) {
                if (failure.verdict() == Verdict.REJECTED) {
                    refusals.add(failure.reason());
                }
            }
        }
        return refusals.stream().distinct().toList();
    }

    /** Leaves out data sections, whose names start with a dot, and struct_ops tables, which go with their programs. */
    private List<Integer> declaredMaps() {
        return IntStream.range(0, model.maps().size())
                .filter(index -> model.maps().get(index).autocreate()
                        && !model.maps().get(index).name().startsWith(".")
                        && !model.structOps().containsKey(index))
                .boxed()
                .toList();
    }

    public void close() {
        if (replaced != null) {
            replaced.close();
        }
        maps.close();
        btf.close();
        kernel.release();
    }
}
