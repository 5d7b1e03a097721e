package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.program.AttachTarget;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The iterators, and what each says of its arguments. A kernel has those whose function is in its BTF. Predicts
 * {@code bpf_iter_prog_supported}.
 */
final class IteratorTargets {
    private static final String PREFIX = "bpf_iter_";

    /** Each argument but {@link #PLAIN} ones is null in the last call. */
    private enum Slot {
        PLAIN,
        OBJECT,
        TRUSTED_OBJECT,
        KEY,
        VALUE
    }

    /** The arguments after the first, which is always the iteration's own state. */
    private static final Map<String, List<Slot>> ARGUMENTS = Map.ofEntries(
            Map.entry("bpf_link", List.of(Slot.OBJECT)),
            Map.entry("bpf_map", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("bpf_map_elem", List.of(Slot.PLAIN, Slot.KEY, Slot.VALUE)),
            Map.entry("bpf_prog", List.of(Slot.OBJECT)),
            Map.entry("bpf_sk_storage_map", List.of(Slot.PLAIN, Slot.OBJECT, Slot.VALUE)),
            Map.entry("cgroup", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("dmabuf", List.of(Slot.OBJECT)),
            Map.entry("ipv6_route", List.of(Slot.OBJECT)),
            Map.entry("kmem_cache", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("ksym", List.of(Slot.OBJECT)),
            Map.entry("netlink", List.of(Slot.OBJECT)),
            Map.entry("sockmap", List.of(Slot.PLAIN, Slot.KEY, Slot.OBJECT)),
            Map.entry("task", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("task_file", List.of(Slot.OBJECT, Slot.PLAIN, Slot.OBJECT)),
            Map.entry("task_vma", List.of(Slot.OBJECT, Slot.OBJECT)),
            Map.entry("tcp", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("udp", List.of(Slot.TRUSTED_OBJECT)),
            Map.entry("unix", List.of(Slot.OBJECT)));

    private IteratorTargets() {}

    static AttachTarget withArguments(Program program, AttachTarget target) {
        String name = target.name();
        List<Slot> slots = name.startsWith(PREFIX) ? ARGUMENTS.get(name.substring(PREFIX.length())) : null;
        TypeRef prototype = target.prototype();
        if (slots == null || prototype == null || !prototype.kernel()) {
            throw AttachTargets.refuseSilently();
        }
        Behaviour trust = trustOf(name.substring(PREFIX.length()));
        List<ContextArgument> arguments = new ArrayList<>();
        for (int index = 1; index <= slots.size(); index++) {
            Slot slot = slots.get(index - 1);
            int offset = index * Long.BYTES;
            if (slot == Slot.KEY || slot == Slot.VALUE) {
                Qualifiers qualifiers = Qualifiers.of(Qualifier.NULLABLE).plusIf(slot == Slot.KEY, Qualifier.READ_ONLY);
                arguments.add(new ContextArgument(offset, Region.BUFFER, qualifiers, null, false));
            } else if (slot != Slot.PLAIN) {
                Qualifiers qualifiers = Qualifiers.of(Qualifier.NULLABLE)
                        .plusIf(slot == Slot.TRUSTED_OBJECT && program.profile().has(trust), Qualifier.TRUSTED);
                arguments.add(new ContextArgument(offset, Region.BTF_ID, qualifiers, pointee(prototype, index), false));
            }
        }
        return new AttachTarget(name, prototype, target.subprogram(), List.copyOf(arguments), null);
    }

    private static Behaviour trustOf(String iterator) {
        return switch (iterator) {
            case "bpf_map" -> Behaviour.TRUSTED_MAP_ITERATOR;
            case "tcp", "udp" -> Behaviour.TRUSTED_SOCKET_ITERATORS;
            default -> Behaviour.TRUSTED_ITERATOR_ARGUMENTS;
        };
    }

    /** The kernel finds the struct by name, which matters where its BTF has two of a name. */
    private static TypeRef pointee(TypeRef prototype, int index) {
        Btf btf = prototype.btf();
        int declared =
                ((BtfType.Prototype) prototype.type()).parameters().get(index).type();
        int id = btf.skipModifiers(((BtfType.Pointer) btf.underlying(declared)).target());
        return prototype.sibling(btf.find(btf.type(id).name(), BtfKind.STRUCT).orElse(id));
    }
}
