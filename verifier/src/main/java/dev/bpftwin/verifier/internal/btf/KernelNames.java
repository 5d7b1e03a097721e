package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.nio.charset.StandardCharsets;

/**
 * Which names the kernel takes. It reads bytes as Latin-1, so some of those above ASCII count as letters. Predicts
 * {@code bpf_obj_name_cpy} and {@code btf_name_valid_identifier}.
 */
public final class KernelNames {
    private static final int MAX_SYMBOL = 512;
    private static final int MAX_OBJECT_NAME = 15;

    private KernelNames() {}

    /** Returns the part of a map's or program's name that reaches the kernel, or refuses it. */
    public static String objectName(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        int length = 0;
        for (; length < Math.min(bytes.length, MAX_OBJECT_NAME) && bytes[length] != 0; length++) {
            if (!isWordCharacter(bytes[length] & 0xff)) {
                throw Refusal.silent(RejectionKind.REQUEST, Errno.EINVAL);
            }
        }
        return new String(bytes, 0, length, StandardCharsets.UTF_8);
    }

    static boolean isIdentifier(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (!isWordCharacter(name.charAt(i))) {
                return false;
            }
        }
        return fits(name) && !isDigit(name.charAt(0));
    }

    static boolean isPrintable(String name) {
        return fits(name) && name.chars().allMatch(c -> c >= 0xa0 || (c >= ' ' && c <= '~'));
    }

    private static boolean fits(String name) {
        return !name.isEmpty() && name.length() <= MAX_SYMBOL;
    }

    private static boolean isWordCharacter(int c) {
        int lower = c | 0x20;
        return (lower >= 'a' && lower <= 'z') || isDigit(c) || c == '_' || c == '.' || (c >= 0xc0 && lower != 0xf7);
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
