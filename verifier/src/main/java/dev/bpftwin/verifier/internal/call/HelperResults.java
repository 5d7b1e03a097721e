package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.BOUNDED_CPU_NUMBER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GET_RETVAL_IS_BOUNDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INNER_MAPS_HAVE_IDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOKUPS_HAVE_FINAL_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TASK_STACK_RESULT_IS_BOUNDED;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.access.ReturnRules;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.contract.Result;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.CallFault;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/** What a helper leaves in r0. Predicts {@code do_refine_retval_range} and how {@code check_helper_call} sets r0. */
final class HelperResults {
    private static final Set<Helper> ACQUIRING = EnumSet.of(
            Helper.SK_LOOKUP_TCP,
            Helper.SK_LOOKUP_UDP,
            Helper.SKC_LOOKUP_TCP,
            Helper.RINGBUF_RESERVE,
            Helper.KPTR_XCHG);
    private static final Set<Helper> CASTING = EnumSet.of(
            Helper.TCP_SOCK,
            Helper.SK_FULLSOCK,
            Helper.SKC_TO_TCP_SOCK,
            Helper.SKC_TO_TCP6_SOCK,
            Helper.SKC_TO_UDP6_SOCK,
            Helper.SKC_TO_MPTCP_SOCK,
            Helper.SKC_TO_TCP_TIMEWAIT_SOCK,
            Helper.SKC_TO_TCP_REQUEST_SOCK);

    private final Machine machine;

    HelperResults(Machine machine) {
        this.machine = machine;
    }

    /** {@code first} is what the first argument was. */
    Value of(Call call, Value first) {
        Result result = call.contract.result();
        Qualifiers qualifiers = result.qualifiers();
        return switch (result.kind()) {
            case VOID -> NotInit.NOT_INIT;
            case INTEGER -> number(call);
            case MAP_VALUE -> {
                Pointer found = tracked(call, mapValue(call, qualifiers));
                yield machine.has(LOOKUPS_HAVE_FINAL_TYPE) ? withFinalType(found) : found;
            }
            case SOCKET -> tracked(call, Pointer.to(Region.SOCKET).plus(qualifiers));
            case TCP_SOCK -> tracked(call, Pointer.to(Region.TCP_SOCK).plus(qualifiers));
            case SOCK_COMMON -> tracked(call, Pointer.to(Region.SOCK_COMMON).plus(qualifiers));
            case MEMORY -> {
                int size = (int) call.resultSize;
                yield tracked(
                        call,
                        (call.dynptr == null ? Pointer.toMemory(size) : Dynptrs.slice(machine, call.dynptr, size))
                                .plus(qualifiers));
            }
            case MEMORY_OR_BTF_ID -> tracked(call, ofThisCpu(call.requireType(), qualifiers, first.has(RCU)));
            case BTF_ID -> tracked(call, object(call, result));
        };
    }

    private Pointer withFinalType(Pointer found) {
        Pointer typed = Nullness.proven(found).plus(found.qualifiers());
        return typed.in(Region.MAP) && machine.has(INNER_MAPS_HAVE_IDS)
                ? typed.with(new Target.InMap(typed.map(), typed.id()))
                : typed;
    }

    private Scalar number(Call call) {
        if (call.helper == Helper.GET_TASK_STACK && !machine.has(TASK_STACK_RESULT_IS_BOUNDED)) {
            return machine.unknown();
        }
        return switch (call.helper) {
            case GET_STACK, GET_TASK_STACK, PROBE_READ_STR, PROBE_READ_KERNEL_STR, PROBE_READ_USER_STR ->
                machine.number(machine.domain.between(-Limits.MAX_ERRNO, call.greatestSize));
            case GET_SMP_PROCESSOR_ID ->
                machine.has(BOUNDED_CPU_NUMBER)
                        ? machine.number(machine.domain.between(
                                0, machine.profile.facts().possibleCpus() - 1L))
                        : machine.unknown();
            case GET_RETVAL ->
                ReturnRules.sharedResult(machine.program)
                        .filter(range -> machine.has(GET_RETVAL_IS_BOUNDED))
                        .map(range -> machine.number(machine.domain.between(range.min(), range.max())))
                        .orElse(machine.unknown());
            default -> machine.unknown();
        };
    }

    private Pointer mapValue(Call call, Qualifiers qualifiers) {
        ModelMap map = call.requireMap();
        boolean certain = call.helper == Helper.MAP_LOOKUP_ELEM
                && call.constantKey >= 0
                && call.constantKey < Integer.toUnsignedLong(map.maxEntries());
        Pointer value = Pointer.to(Region.MAP_VALUE, Objects.requireNonNull(call.map))
                .plus(certain ? qualifiers.minus(NULLABLE) : qualifiers);
        return !value.has(NULLABLE) && map.specialFields().hasLock() ? value.withId(machine.newId()) : value;
    }

    private static Pointer ofThisCpu(TypeRef type, Qualifiers qualifiers, boolean allocatedByProgram) {
        if (Types.isComposite(type)) {
            return Pointer.toObject(type)
                    .plus(allocatedByProgram ? Qualifiers.of(ALLOCATED, RCU) : qualifiers.minus(READ_ONLY));
        }
        int size = type.btf()
                .sizeOf(type.id())
                .orElseThrow(() ->
                        CallFault.PERCPU_SIZE_UNKNOWN.refusal(Types.bare(type).name()));
        return Pointer.toMemory(size).plus(qualifiers);
    }

    private Pointer object(Call call, Result result) {
        String struct = result.structName();
        if (struct != null) {
            if (machine.profile
                    .kernelTypes()
                    .flatMap(btf ->
                            btf.find(struct, BtfKind.STRUCT).stream().boxed().findAny())
                    .isEmpty()) {
                throw CallFault.HELPER_RESULT_TYPE_MISSING.refusal(call.contract.name(), call.id());
            }
            return Pointer.toObject(machine.kernelStruct(struct)).plus(result.qualifiers());
        }
        SpecialField kptr = call.requireField();
        TypeRef type = kptr.requireTarget();
        return Pointer.toObject(type)
                .plus(result.qualifiers())
                .plusIf(!type.kernel(), ALLOCATED)
                .plusIf(!type.kernel() && kptr.kind() == FieldKind.PERCPU_KPTR, PERCPU);
    }

    /** Gives a pointer its id for the null check, and the reference that it holds or relies on. */
    private Pointer tracked(Call call, Pointer result) {
        Pointer pointer = result.has(NULLABLE) ? result.withId(machine.newId()) : result;
        if (call.helper == Helper.DYNPTR_DATA && !machine.has(REFERENCES_HAVE_PARENTS)) {
            return pointer.withReference(call.requireDynptr().reference());
        }
        if (CASTING.contains(call.helper)) {
            return cast(pointer, call.reference);
        }
        boolean socketLookup = call.helper == Helper.MAP_LOOKUP_ELEM
                && (call.requireMap().type() == MapType.SOCKMAP
                        || call.requireMap().type() == MapType.SOCKHASH);
        if (socketLookup || ACQUIRING.contains(call.helper)) {
            int reference = machine.references.acquire();
            return pointer.withId(reference).withReference(reference);
        }
        return pointer;
    }

    /** Where a pointer's id is its reference, none is left for a null check. So the path on which the cast fails waits. */
    private Pointer cast(Pointer result, int reference) {
        if (reference == 0 || !machine.has(REFERENCES_HAVE_PARENTS)) {
            return result.withReference(reference);
        }
        machine.search.fork(machine.index() + 1, Errno.ENOMEM).top().setRegister(0, machine.number(Bounds.ZERO));
        return machine.references.owning(result.minus(NULLABLE), reference);
    }
}
