package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ProgramSpec;
import java.util.List;
import java.util.Optional;

/** Where a section puts a program in one kernel. It is for many requests that differ in their instructions alone. */
public final class Site {
    private final ProgramLoad template;

    private Site(ProgramLoad template) {
        this.template = template;
    }

    /** Returns nothing if the kernel lacks what the section names. */
    public static Optional<Site> of(String section, KernelFacts facts) {
        ProgramSpec spec = ProgramSpec.of("main", section);
        ProgramLoad.Builder request = ProgramLoad.builder(spec.type(), List.of())
                .expectedAttachType(spec.attachType())
                .flags(spec.flags());
        try {
            spec.attachTarget().ifPresent(target -> new KernelNames(facts).attach(request, spec, target));
            return Optional.of(new Site(request.build()));
        } catch (KernelNames.Absent absent) {
            return Optional.empty();
        }
    }

    public ProgramType type() {
        return template.type();
    }

    public ProgramLoad.Builder load(List<Instruction> instructions) {
        return ProgramLoad.builder(type(), instructions)
                .expectedAttachType(template.expectedAttachType())
                .attachBtfId(template.attachBtfId())
                .flags(template.flags());
    }
}
