package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.StructOps;
import dev.bpftwin.loader.internal.relocate.Flavours;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A struct_ops table moved, member by member and by name, into the layout that one kernel has for it. */
final class StructOpsLayout {
    private final String name;
    private final Btf ours;
    private final KernelContext.KernelType wrapper;
    private final int structId;
    private final BtfType.Composite struct;
    private final int structOffset;
    private final ByteBuffer value;
    private final Map<Integer, String> programsByMember = new TreeMap<>();
    private final Map<String, Failure> homeless = new LinkedHashMap<>();

    StructOpsLayout(KernelContext kernel, Btf ours, MapSpec map, StructOps table) {
        this.ours = ours;
        BtfType.Composite declared = (BtfType.Composite) ours.type(table.type());
        name = Flavours.strip(declared.name());
        wrapper = kernel.require(wantedBy(ours, table));
        BtfType.Composite wrapperType = (BtfType.Composite) wrapper.btf().type(wrapper.id());
        BtfType.Member data = wrapperType.members().stream()
                .filter(member -> wrapper.btf().kind(member.type()) == BtfKind.STRUCT
                        && wrapper.btf().type(member.type()).name().equals(name))
                .findFirst()
                .orElseThrow(this::unknown);
        structId = data.type();
        struct = (BtfType.Composite) wrapper.btf().type(structId);
        structOffset = data.bitOffset() / Byte.SIZE;
        value = ByteBuffer.allocate(wrapperType.size()).order(kernel.order());
        byte[] contents = map.contents().orElse(new byte[0]);
        for (int index = 0; index < declared.members().size(); index++) {
            move(declared.members().get(index), contents, table.programs().get(index));
        }
    }

    static KernelName wantedBy(Btf ours, StructOps table) {
        return new KernelName(
                KernelName.Role.STRUCT_OPS,
                Flavours.strip(ours.type(table.type()).name()),
                null);
    }

    private void move(BtfType.Member member, byte[] contents, @Nullable String program) {
        int from = member.bitOffset() / Byte.SIZE;
        int size = ours.sizeOf(member.type()).orElse(-1);
        if (from < 0 || size < 0 || size > contents.length - from) {
            throw Failure.malformed("member " + member.name() + " lies outside struct " + name);
        }
        int index = IntStream.range(0, struct.members().size())
                .filter(i -> struct.members().get(i).name().equals(member.name()))
                .findFirst()
                .orElse(-1);
        if (index < 0) {
            if (program != null) {
                homeless.put(program, unsupported(member, "does not exist on this kernel"));
            } else if (IntStream.range(from, from + size).anyMatch(at -> contents[at] != 0)) {
                throw unsupported(member, "is set, and does not exist on this kernel");
            }
            return;
        }
        BtfType.Member theirs = struct.members().get(index);
        BtfType type = wrapper.btf().underlying(theirs.type());
        if (member.bitfieldSize() != 0 || theirs.bitfieldSize() != 0) {
            throw unsupported(member, "is a bitfield");
        }
        if (type.kind() != ours.underlying(member.type()).kind()
                || wrapper.btf().sizeOf(theirs.type()).orElse(-1) != size) {
            throw unsupported(member, "has another type on this kernel");
        }
        if (!(type instanceof BtfType.Pointer pointer)) {
            value.put(offsetOf(index), contents, from, size);
        } else if (program != null) {
            if (wrapper.btf().underlying(pointer.target()).kind() != BtfKind.FUNC_PROTO) {
                throw unsupported(member, "is not a callback on this kernel");
            }
            programsByMember.put(index, program);
        }
    }

    private int offsetOf(int member) {
        return structOffset + struct.members().get(member).bitOffset() / Byte.SIZE;
    }

    MapCreate complete(MapCreate definition) {
        return definition.toBuilder()
                .valueSize(value.capacity())
                .kernelValueTypeId(wrapper.id())
                .kernelValueBtf(wrapper.moduleDescriptor())
                .flags(definition.flags() | (wrapper.module() == null ? 0 : MapCreate.VTYPE_BTF_OBJ_FD))
                .build();
    }

    /** A callback, as a program is verified for it. */
    record Slot(AttachPoint struct, int member) {}

    /** Returns the callbacks that a program implements. */
    List<Slot> slotsOf(String program) {
        Failure failure = homeless.get(program);
        if (failure != null) {
            throw failure;
        }
        return programsByMember.entrySet().stream()
                .filter(entry -> entry.getValue().equals(program))
                .map(entry -> new Slot(new AttachPoint(structId, wrapper.moduleDescriptor()), entry.getKey()))
                .toList();
    }

    byte[] value(ProgramSource programs) {
        homeless.keySet().forEach(this::slotsOf);
        programsByMember.forEach((member, program) ->
                value.putLong(offsetOf(member), programs.load(program).number()));
        return value.array().clone();
    }

    private Failure unknown() {
        return new Failure(Stage.RELOCATION, Errno.ESRCH, "this kernel has no struct_ops of type " + name);
    }

    private Failure unsupported(BtfType.Member member, String complaint) {
        return new Failure(Stage.RELOCATION, Errno.EOPNOTSUPP, name + "." + member.name() + " " + complaint);
    }
}
