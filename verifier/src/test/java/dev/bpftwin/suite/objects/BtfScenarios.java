package dev.bpftwin.suite.objects;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Session;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Loads of BTF, most of them a little wrong. */
final class BtfScenarios {
    private static final int HEADER_BYTES = 24;

    private BtfScenarios() {}

    /** Changes each word of the header and the types in several ways, and each byte of the strings in two. */
    static void everyWord(Session session) {
        byte[] valid = Types.everyKind();
        int stringsStart = HEADER_BYTES + words(valid).getInt(16);
        for (int at = 0; at < stringsStart; at += 4) {
            int word = words(valid).getInt(at);
            for (int changed :
                    new int[] {0, -1, word + 1, word - 1, word + 8, word ^ (1 << 31), word + (1 << 24), word + (1 << 16)
                    }) {
                byte[] blob = valid.clone();
                words(blob).putInt(at, changed);
                load(session, "word " + at + " = " + changed, blob);
            }
        }
        for (int at = stringsStart; at < valid.length; at++) {
            for (int character : new int[] {at % 2 == 0 ? 0 : '7', 0x7f + at % 0x81}) {
                byte[] blob = valid.clone();
                blob[at] = (byte) character;
                load(session, "byte " + at + " = " + character, blob);
            }
        }
        for (int length : new int[] {1, 7, 8, 23, 24, 25, valid.length - 1, valid.length + 1}) {
            load(session, "cut to " + length, Arrays.copyOf(valid, length));
        }
    }

    /** Points the references of a few types at random others, for cycles and misfits. */
    static void randomGraphs(Session session, long seed, int count) {
        Random random = new Random(seed);
        for (int i = 0; i < count; i++) {
            Types types = new Types();
            int size = 1 + random.nextInt(6);
            for (int n = 0; n < size; n++) {
                types.add(randomType(random, size + 3));
            }
            load(session, "graph " + i + " of seed " + seed, types.bytes());
        }
    }

    private static BtfType randomType(Random random, int ids) {
        int target = random.nextInt(ids);
        int other = 1 + random.nextInt(ids);
        return switch (random.nextInt(12)) {
            case 0, 1 -> new BtfType.Pointer(target);
            case 2 -> new BtfType.Modifier(BtfKind.CONST, "", target, false);
            case 3 -> new BtfType.Modifier(BtfKind.TYPEDEF, "t", target, false);
            case 4 -> new BtfType.Modifier(BtfKind.TYPE_TAG, "tag", target, false);
            case 5 -> new BtfType.Array(other, random.nextBoolean() ? Types.INT : target, 1 << random.nextInt(31));
            case 6 ->
                new BtfType.Composite(
                        BtfKind.STRUCT,
                        "s",
                        12,
                        List.of(new BtfType.Member("m", other, 8 * random.nextInt(9), random.nextInt(4) / 3)));
            case 7 ->
                new BtfType.Prototype(target, List.of(new BtfType.Parameter(random.nextInt(5) == 0 ? "" : "p", other)));
            case 8 -> new BtfType.Func("f", target, BtfType.Func.STATIC);
            case 9 -> new BtfType.Variable("v", other, BtfType.Func.STATIC);
            case 10 -> new BtfType.Section(".bss", 8, List.of(new BtfType.SectionEntry(other, 0, 4)));
            default -> new BtfType.DeclTag("d", target, random.nextInt(3) - 1, false);
        };
    }

    static void longChainsAndNames(Session session) {
        for (int length = 30; length < 36; length++) {
            for (int step : new int[] {-1, 1}) {
                Types types = new Types();
                for (int id = 3; id < 3 + length; id++) {
                    types.modifier(BtfKind.CONST, "", id + step == 3 + length ? Types.INT : id + step);
                }
                load(session, "chain of " + length + " by " + step, types.bytes());
            }
        }
        for (int length : new int[] {511, 512, 513, 1010, 1500}) {
            Types types = new Types();
            types.add(new BtfType.DeclTag("t".repeat(length), types.struct("s", 0), -1, false));
            types.struct("n".repeat(length), 0);
            load(session, "names of " + length, types.bytes());
        }
    }

    static void logBuffers(Session session) {
        byte[] valid = Types.everyKind();
        byte[] invalid = valid.clone();
        words(invalid).putInt(HEADER_BYTES + words(valid).getInt(12) - 4, 9);
        for (byte[] blob : List.of(valid, invalid)) {
            int whole;
            try (var outcome = session.kernel.loadBtf(blob, LogRequest.level(1))) {
                whole = outcome.log().bytes().length;
            }
            for (int level : new int[] {0, 1, 2, 4, 8, 9, 16}) {
                for (int size : new int[] {0, 1, 2, 50, 127, 128, 333, whole, whole + 1, whole + 2}) {
                    LogRequest log = new LogRequest(level, size);
                    load(session, log.toString(), blob, log);
                }
            }
        }
    }

    private static void load(Session session, String name, byte[] blob) {
        load(session, name, blob, new LogRequest(1, 8192));
    }

    private static void load(Session session, String name, byte[] blob, LogRequest log) {
        try (Outcome outcome = session.kernel.loadBtf(blob, log)) {
            String text = outcome.log().text() + "\nneeds " + outcome.log().trueSize();
            session.note(new Answer(name, Answer.of(name, outcome).result(), text));
        }
    }

    private static ByteBuffer words(byte[] blob) {
        return ByteBuffer.wrap(blob).order(ByteOrder.LITTLE_ENDIAN);
    }
}
