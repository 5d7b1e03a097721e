package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Function;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Hands each record of {@code .BTF.ext} to its function: types, source lines and CO-RE accesses. */
final class BtfExtReader {
    private static final int HEADER_BYTES = 24;
    private static final int HEADER_BYTES_WITH_CORE = 32;

    private final ElfFile elf;
    private final Btf btf;
    private final FunctionTable functions;
    private final Map<Integer, String> accessStrings = new HashMap<>();
    private final Map<CoreQuery, CoreQuery> queries = new LinkedHashMap<>();

    @FunctionalInterface
    private interface RecordReader {
        /** Reads the record at a position, which is about an instruction of a function. */
        void read(FunctionTable.Draft function, int instruction, int position);
    }

    BtfExtReader(ElfFile elf, Btf btf, FunctionTable functions) {
        this.elf = elf;
        this.btf = btf;
        this.functions = functions;
    }

    /** Reads the section, and returns its distinct CO-RE queries in order. */
    List<CoreQuery> read(ElfFile.Section section) {
        ByteBuffer data = ByteBuffer.wrap(elf.bytes(section)).order(elf.order());
        require(data.capacity() >= HEADER_BYTES && data.getChar(0) == 0xeb9f, "has no header");
        int header = data.getInt(4);
        require(header >= HEADER_BYTES && header <= data.capacity(), "has a header of the wrong size");
        readPart(data, 8, 8, (function, insn, at) -> function.types.add(new FunctionInfo(insn, data.getInt(at + 4))));
        readPart(
                data,
                16,
                16,
                (function, insn, at) -> function.lines.add(
                        new LineInfo(insn, data.getInt(at + 4), data.getInt(at + 8), data.getInt(at + 12))));
        if (header >= HEADER_BYTES_WITH_CORE) {
            readPart(data, 24, 16, (function, insn, at) -> {
                String access = accessStrings.computeIfAbsent(data.getInt(at + 8), btf::string);
                CoreQuery query = new CoreQuery(data.getInt(at + 4), access, data.getInt(at + 12));
                function.coreAccesses.add(
                        new Function.CoreAccess(insn, queries.computeIfAbsent(query, first -> first)));
            });
        }
        return List.copyOf(queries.keySet());
    }

    private void readPart(ByteBuffer data, int headerField, int leastRecordBytes, RecordReader reader) {
        long start = data.getInt(4) + Integer.toUnsignedLong(data.getInt(headerField));
        long end = start + Integer.toUnsignedLong(data.getInt(headerField + 4));
        if (start == end) {
            return;
        }
        require(end <= data.capacity() && end - start >= Integer.BYTES, "is cut short");
        int recordBytes = data.getInt((int) start);
        require(recordBytes >= leastRecordBytes, "has records that are too small");
        int at = (int) start + Integer.BYTES;
        while (at < end) {
            require(end - at >= 8, "is cut short");
            int section = elf.section(btf.string(data.getInt(at)))
                    .map(ElfFile.Section::index)
                    .orElse(0);
            long count = Integer.toUnsignedLong(data.getInt(at + 4));
            at += 8;
            require(count * recordBytes <= end - at, "is cut short");
            for (long i = 0; i < count; i++, at += recordBytes) {
                int instruction = data.getInt(at) >>> 3;
                FunctionTable.Draft function = functions.containing(section, instruction);
                if (function != null) {
                    reader.read(function, instruction - function.start, at);
                }
            }
        }
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new BadInputException("section .BTF.ext " + complaint);
        }
    }
}
