package dev.bpftwin.kernel;

import dev.bpftwin.btf.Btf;
import java.util.List;
import java.util.Optional;

/** The facts of another kernel, but for those that a subclass overrides. */
public abstract class ForwardingFacts implements KernelFacts {
    private final KernelFacts base;

    /** Takes every fact from {@code base}. */
    protected ForwardingFacts(KernelFacts base) {
        this.base = base;
    }

    @Override
    public String release() {
        return base.release();
    }

    @Override
    public KernelVersion version() {
        return base.version();
    }

    @Override
    public String architecture() {
        return base.architecture();
    }

    @Override
    public boolean runsPrograms() {
        return base.runsPrograms();
    }

    @Override
    public int possibleCpus() {
        return base.possibleCpus();
    }

    @Override
    public Optional<KernelConfig> config() {
        return base.config();
    }

    @Override
    public Optional<Btf> btf() {
        return base.btf();
    }

    @Override
    public Optional<String> missingBtfAdvice() {
        return base.missingBtfAdvice();
    }

    @Override
    public List<ModuleBtf> modules() {
        return base.modules();
    }

    @Override
    public Optional<ModuleCatalog> moduleCatalog() {
        return base.moduleCatalog();
    }

    @Override
    public String whyNotLoaded(String module) {
        return base.whyNotLoaded(module);
    }

    @Override
    public Lockdown lockdown() {
        return base.lockdown();
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return base.symbols();
    }
}
