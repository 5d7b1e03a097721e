package dev.bpftwin.matrix.reduce;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Assembly.DeclaredMap;
import dev.bpftwin.kernel.MapCreate;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Copies just the types that a draft's maps and functions lead to. */
final class TypePruner {
    private final Btf original;
    private final BtfBuilder copy = new BtfBuilder();
    private final Map<Integer, Integer> newIds = new HashMap<>(Map.of(0, 0));
    private final BitSet whole = new BitSet();
    private final Deque<Visit> pending = new ArrayDeque<>();
    private final boolean shallow;

    private record Visit(int id, boolean behindPointer) {}

    private TypePruner(Btf original, boolean shallow) {
        this.original = original;
        this.shallow = shallow;
    }

    /**
     * Returns the draft with fewer types.
     *
     * @param shallow whether to empty each struct that is only pointed to, as one of the kernel's drags in thousands
     */
    static Draft prune(Draft draft, Btf types, boolean shallow) {
        TypePruner pruner = new TypePruner(types, shallow);
        List<DeclaredMap> maps = draft.maps().stream()
                .map(map -> new DeclaredMap(
                        pruner.retype(map.definition()), map.inner().map(pruner::retype), map.contents(), map.frozen()))
                .toList();
        draft.bodies().forEach(body -> types.find(body.name(), BtfKind.FUNC).ifPresent(id -> pruner.keep(id, false)));
        pruner.drain();
        for (int id = 1; id < types.typeCount(); id++) {
            if (types.type(id) instanceof BtfType.DeclTag tag && pruner.whole.get(tag.target())) {
                pruner.keep(id, false);
            }
        }
        pruner.drain();
        return draft.with(maps, Optional.of(pruner.copy.build()));
    }

    private MapCreate retype(MapCreate map) {
        return map.toBuilder()
                .btfKeyTypeId(keep(map.btfKeyTypeId(), false))
                .btfValueTypeId(keep(map.btfValueTypeId(), false))
                .build();
    }

    private int keep(int id, boolean behindPointer) {
        if (id == 0 || !original.hasType(id)) {
            return 0;
        }
        if (!newIds.containsKey(id) || (!behindPointer && !whole.get(id))) {
            whole.set(id, !behindPointer);
            pending.add(new Visit(id, behindPointer));
        }
        return newIds.computeIfAbsent(id, unused -> copy.add(new BtfType.Pointer(0)));
    }

    private void drain() {
        while (!pending.isEmpty()) {
            Visit visit = pending.remove();
            copy.set(newIds.getOrDefault(visit.id(), 0), rewrite(original.type(visit.id()), visit.behindPointer()));
        }
    }

    private BtfType rewrite(BtfType type, boolean behindPointer) {
        IntUnaryOperator same = id -> keep(id, behindPointer);
        if (type instanceof BtfType.Pointer pointer) {
            return new BtfType.Pointer(keep(pointer.target(), shallow));
        } else if (type instanceof BtfType.Array array) {
            return new BtfType.Array(
                    same.applyAsInt(array.element()), same.applyAsInt(array.indexType()), array.length());
        } else if (type instanceof BtfType.Composite struct) {
            List<BtfType.Member> members = (behindPointer ? List.<BtfType.Member>of() : struct.members())
                    .stream()
                            .map(m -> new BtfType.Member(
                                    m.name(), same.applyAsInt(m.type()), m.bitOffset(), m.bitfieldSize()))
                            .toList();
            return new BtfType.Composite(struct.kind(), struct.name(), struct.size(), members);
        } else if (type instanceof BtfType.Modifier m) {
            return new BtfType.Modifier(m.kind(), m.name(), same.applyAsInt(m.target()), m.attribute());
        } else if (type instanceof BtfType.Func func) {
            return new BtfType.Func(func.name(), same.applyAsInt(func.prototype()), func.linkage());
        } else if (type instanceof BtfType.Prototype prototype) {
            List<BtfType.Parameter> parameters = prototype.parameters().stream()
                    .map(p -> new BtfType.Parameter(p.name(), same.applyAsInt(p.type())))
                    .toList();
            return new BtfType.Prototype(same.applyAsInt(prototype.returnType()), parameters);
        } else if (type instanceof BtfType.Variable variable) {
            return new BtfType.Variable(variable.name(), same.applyAsInt(variable.type()), variable.linkage());
        } else if (type instanceof BtfType.Section section) {
            List<BtfType.SectionEntry> entries = section.entries().stream()
                    .map(e -> new BtfType.SectionEntry(same.applyAsInt(e.type()), e.offset(), e.size()))
                    .toList();
            return new BtfType.Section(section.name(), section.size(), entries);
        } else if (type instanceof BtfType.DeclTag tag) {
            return new BtfType.DeclTag(tag.name(), same.applyAsInt(tag.target()), tag.component(), tag.attribute());
        }
        return type;
    }
}
