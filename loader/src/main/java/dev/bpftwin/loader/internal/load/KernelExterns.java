package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Relocation;
import dev.bpftwin.loader.internal.relocate.Flavours;
import dev.bpftwin.loader.internal.relocate.TypeRef;
import dev.bpftwin.loader.internal.relocate.TypeRelations;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Points instructions at the kernel's functions and variables. */
final class KernelExterns {
    private static final int KFUNC_POISON = 2_002_000_000;

    private final KernelContext kernel;
    private final ObjectModel model;
    private final boolean likeVeristat;
    private final Memo<Extern, Optional<KernelContext.KernelType>> resolved = new Memo<>();

    KernelExterns(KernelContext kernel, ObjectModel model, boolean likeVeristat) {
        this.likeVeristat = likeVeristat;
        this.kernel = kernel;
        this.model = model;
    }

    /** Settles a use that comes to a constant: an address, or a weak symbol that is missing. Tells whether it did. */
    boolean settle(LinkedCode code, Relocation use) {
        Extern extern = model.externs().get(use.target());
        int at = use.instruction();
        if (extern.kind() != Extern.Kind.ADDRESS && resolve(extern).isPresent()) {
            return false;
        }
        if (code.get(at).isCall()) {
            String absence = kernel.absences()
                    .home(wantedBy(extern))
                    .map(home -> home + "; or ")
                    .orElse("this kernel has no kfunc " + extern.name() + " of that type; ");
            code.poison(at, KFUNC_POISON + use.target(), absence + "guard the call with bpf_ksym_exists");
        } else if (likeVeristat && misleadsLibbpf(extern)) {
            code.setWide(at, Opcodes.PSEUDO_BTF_ID, 0, 0);
        } else {
            long address = extern.kind() == Extern.Kind.ADDRESS ? address(extern) : 0;
            code.setWide(at, 0, (int) address, (int) (address >>> 32));
        }
        return true;
    }

    /**
     * Tells whether libbpf would take a missing weak variable for found, with id 0. It does so if the symbol table has
     * the name, and an untyped extern made it read that table.
     */
    private boolean misleadsLibbpf(Extern extern) {
        return extern.kind() == Extern.Kind.VARIABLE
                && model.externs().stream().anyMatch(other -> other.kind() == Extern.Kind.ADDRESS)
                && kernel.facts()
                        .symbols()
                        .filter(symbols -> symbols.address(extern.name()).isPresent())
                        .isPresent();
    }

    /** Fills in a use of something that the kernel has. A call into a module adds that to {@code descriptorArray}. */
    void bind(LinkedCode code, Relocation use, List<Integer> descriptorArray) {
        KernelContext.KernelType found =
                resolve(model.externs().get(use.target())).orElseThrow();
        Descriptor module = found.moduleDescriptor();
        int at = use.instruction();
        if (!code.get(at).isCall()) {
            code.setWide(at, Opcodes.PSEUDO_BTF_ID, found.id(), module == null ? 0 : module.number());
            return;
        }
        int slot = 0;
        if (module != null) {
            if (descriptorArray.isEmpty()) {
                // An offset of 0 means the kernel itself, so the first slot is never read.
                descriptorArray.add(0);
            }
            if (descriptorArray.lastIndexOf(module.number()) <= 0) {
                descriptorArray.add(module.number());
            }
            slot = descriptorArray.lastIndexOf(module.number());
        }
        code.set(
                at,
                code.get(at).withSrc(Opcodes.PSEUDO_KFUNC_CALL).withOffset(slot).withImm(found.id()));
    }

    private long address(Extern extern) {
        OptionalLong address = kernel.facts()
                .symbols()
                .orElseThrow(() -> Failure.undecided(
                        Stage.RELOCATION,
                        "the address of " + extern.name() + " is needed, and the kernel's symbol table is not at hand"))
                .address(extern.name());
        if (address.isEmpty()) {
            kernel.absences().requireLoaded("symbol " + extern.name(), catalog -> catalog.withSymbol(extern.name()));
        }
        if (address.isEmpty() && !extern.weak()) {
            throw kernel.absences().ofSymbol(extern.name());
        }
        return address.orElse(0);
    }

    /** Returns what an extern function or variable is called in the kernel's BTF. */
    static KernelName wantedBy(Extern extern) {
        return extern.kind() == Extern.Kind.FUNCTION
                ? new KernelName(KernelName.Role.KFUNC, Flavours.strip(extern.name()), null)
                : new KernelName(KernelName.Role.VARIABLE, extern.name(), null);
    }

    private Optional<KernelContext.KernelType> resolve(Extern extern) {
        return resolved.get(extern, () -> {
            KernelName what = wantedBy(extern);
            Optional<KernelContext.KernelType> found =
                    extern.weak() ? kernel.find(what) : Optional.of(kernel.require(what));
            if (found.isEmpty()) {
                kernel.absences().requireLoaded(what);
            }
            if (found.isEmpty() || agrees(extern, found.get())) {
                return found;
            }
            // Weak flavours of one kfunc are how a program follows a change of its parameters.
            if (extern.kind() == Extern.Kind.FUNCTION && extern.weak()) {
                return Optional.empty();
            }
            throw new Failure(
                    Stage.RELOCATION, Errno.EINVAL, what + " has another type on this kernel than the object declares");
        });
    }

    private boolean agrees(Extern extern, KernelContext.KernelType found) {
        BtfType symbol = found.btf().type(found.id());
        int type = symbol instanceof BtfType.Func function ? function.prototype() : ((BtfType.Variable) symbol).type();
        return extern.type() == 0
                || TypeRelations.compatible(new TypeRef(model.types(), extern.type()), new TypeRef(found.btf(), type));
    }
}
