package dev.bpftwin.bridge.internal;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.ProgramLoad;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Lays out the requests that create something. */
final class Calls {
    private static final int FUNCTION_INFO_BYTES = 8;
    private static final int LINE_INFO_BYTES = 16;

    private Calls() {}

    static Call loadBtf(byte[] btf) {
        Call call = new Call(Command.BTF_LOAD);
        call.attr.set(Field.BTF_SIZE, btf.length);
        call.input(Field.BTF, btf);
        return call;
    }

    static Call createMap(MapCreate map) {
        Call call = new Call(Command.MAP_CREATE);
        call.attr
                .set(Field.MAP_TYPE, map.type())
                .setName(Field.MAP_NAME, map.name())
                .set(Field.KEY_SIZE, map.keySize())
                .set(Field.VALUE_SIZE, map.valueSize())
                .set(Field.MAX_ENTRIES, map.maxEntries())
                .set(Field.MAP_FLAGS, map.flags())
                .set(Field.NUMA_NODE, map.numaNode())
                .set(Field.MAP_EXTRA, map.extra())
                .set(Field.INNER_MAP_FD, number(map.innerMap()))
                .set(Field.MAP_BTF_FD, number(map.btf()))
                .set(Field.BTF_KEY_TYPE_ID, map.btfKeyTypeId())
                .set(Field.BTF_VALUE_TYPE_ID, map.btfValueTypeId())
                .set(Field.BTF_VMLINUX_VALUE_TYPE_ID, map.kernelValueTypeId())
                .set(Field.VALUE_TYPE_BTF_OBJ_FD, number(map.kernelValueBtf()));
        return call;
    }

    static Call loadProgram(ProgramLoad program) {
        Call call = new Call(Command.PROG_LOAD);
        call.attr
                .set(Field.PROG_TYPE, program.type().number())
                .setName(Field.PROG_NAME, program.name())
                .set(Field.INSN_CNT, program.instructions().size())
                .set(Field.KERN_VERSION, program.kernelVersion())
                .set(Field.PROG_FLAGS, program.flags())
                .set(Field.EXPECTED_ATTACH_TYPE, program.expectedAttachType())
                .set(Field.PROG_BTF_FD, number(program.btf()))
                .set(Field.ATTACH_BTF_ID, program.attachBtfId())
                .set(Field.ATTACH_PROG_FD, number(program.attachTarget()));
        call.input(Field.INSNS, Instruction.encode(program.instructions(), ByteOrder.LITTLE_ENDIAN));
        call.input(Field.LICENSE, (program.license() + '\0').getBytes(StandardCharsets.UTF_8));
        addFunctions(call, program);
        addLines(call, program);
        byte[] descriptors = new byte[program.descriptorArray().size() * Integer.BYTES];
        program.descriptorArray().forEach(writer(descriptors)::putInt);
        call.input(Field.FD_ARRAY, descriptors);
        return call;
    }

    private static void addFunctions(Call call, ProgramLoad program) {
        int count = program.functions().size();
        byte[] bytes = new byte[count * FUNCTION_INFO_BYTES];
        ByteBuffer records = writer(bytes);
        for (FunctionInfo function : program.functions()) {
            records.putInt(function.instruction()).putInt(function.typeId());
        }
        call.attr.set(Field.FUNC_INFO_CNT, count).set(Field.FUNC_INFO_REC_SIZE, count == 0 ? 0 : FUNCTION_INFO_BYTES);
        call.input(Field.FUNC_INFO, bytes);
    }

    private static void addLines(Call call, ProgramLoad program) {
        int count = program.lines().size();
        byte[] bytes = new byte[count * LINE_INFO_BYTES];
        ByteBuffer records = writer(bytes);
        for (LineInfo line : program.lines()) {
            records.putInt(line.instruction()).putInt(line.fileNameOffset());
            records.putInt(line.textOffset()).putInt(line.lineAndColumn());
        }
        call.attr.set(Field.LINE_INFO_CNT, count).set(Field.LINE_INFO_REC_SIZE, count == 0 ? 0 : LINE_INFO_BYTES);
        call.input(Field.LINE_INFO, bytes);
    }

    private static ByteBuffer writer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int number(Optional<Descriptor> descriptor) {
        return descriptor.isPresent() ? descriptor.get().number() : 0;
    }
}
