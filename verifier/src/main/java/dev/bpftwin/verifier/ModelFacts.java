package dev.bpftwin.verifier;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.ModuleBtf;
import java.util.List;
import java.util.Optional;

/** The facts of the modelled kernel, but that the model runs no programs. */
record ModelFacts(KernelFacts real) implements KernelFacts {
    @Override
    public boolean runsPrograms() {
        return false;
    }

    @Override
    public String release() {
        return real.release();
    }

    @Override
    public KernelVersion version() {
        return real.version();
    }

    @Override
    public String architecture() {
        return real.architecture();
    }

    @Override
    public int possibleCpus() {
        return real.possibleCpus();
    }

    @Override
    public Optional<KernelConfig> config() {
        return real.config();
    }

    @Override
    public Optional<Btf> btf() {
        return real.btf();
    }

    @Override
    public Optional<String> missingBtfAdvice() {
        return real.missingBtfAdvice();
    }

    @Override
    public List<ModuleBtf> modules() {
        return real.modules();
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return real.symbols();
    }
}
