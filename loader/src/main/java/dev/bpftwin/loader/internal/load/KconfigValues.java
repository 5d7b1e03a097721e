package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The contents of the {@code .kconfig} map on one kernel. An option with no usable value fails only its readers. */
final class KconfigValues {
    private static final Set<String> MACHINES_WITH_SYSCALL_WRAPPERS = Set.of("x86_64", "aarch64", "s390x", "riscv64");
    private static final Pattern NUMBER =
            Pattern.compile("(-?)(?:0[xX](\\p{XDigit}{1,32})|(0[0-7]{0,32})|([1-9]\\d{0,32}))");

    private final KernelContext kernel;
    private final Btf btf;
    private final @Nullable KernelConfig override;
    private final ByteBuffer contents;
    private final Map<Extern, Failure> failures = new HashMap<>();

    KconfigValues(KernelContext kernel, ObjectModel model, @Nullable KernelConfig override) {
        this.kernel = kernel;
        this.btf = model.types();
        this.override = override;
        List<Extern> options = model.externs().stream()
                .filter(extern -> extern.kind() == Extern.Kind.OPTION)
                .toList();
        contents =
                ByteBuffer.allocate(options.stream().mapToInt(this::size).sum()).order(kernel.order());
        for (Extern option : options) {
            try {
                fill(option);
            } catch (Failure failure) {
                failures.put(option, failure);
            }
        }
    }

    byte[] contents() {
        return contents.array();
    }

    void require(Extern option) {
        Failure failure = failures.get(option);
        if (failure != null) {
            throw failure;
        }
    }

    private int size(Extern option) {
        return btf.sizeOf(option.type()).orElseThrow();
    }

    private void fill(Extern option) {
        String name = option.name();
        Optional<String> value = switch (name) {
            case "LINUX_KERNEL_VERSION" ->
                Optional.of(Integer.toString(kernel.facts().version().code()));
            case "LINUX_HAS_BPF_COOKIE" -> Optional.of(kernel.has(Feature.ATTACH_COOKIE) ? "1" : "0");
            case "LINUX_HAS_SYSCALL_WRAPPER" -> Optional.of(hasSyscallWrappers() ? "1" : "0");
            default -> {
                if (!name.startsWith("CONFIG_") && !name.startsWith("LINUX_")) {
                    throw Failure.malformed("__kconfig " + name + " starts with neither CONFIG_ nor LINUX_");
                }
                yield name.startsWith("CONFIG_") ? configured(name) : Optional.empty();
            }
        };
        if (value.isPresent()) {
            store(option, value.get());
        } else if (!option.weak()) {
            throw new Failure(
                    Stage.RELOCATION,
                    Errno.ESRCH,
                    name + " is not set on this kernel; declare it __weak to read it as 0");
        }
    }

    private Optional<String> configured(String name) {
        Optional<String> given = override == null ? Optional.empty() : override.value(name);
        if (given.isPresent()) {
            return given;
        }
        return kernel.facts()
                .config()
                .or(() -> Optional.ofNullable(override))
                .orElseThrow(() ->
                        Failure.undecided(Stage.RELOCATION, name + " is read, and the kernel's config is not at hand"))
                .value(name);
    }

    /** Programs ask this to find a kprobe's arguments, so like libbpf it says no where there are no kprobes. */
    private boolean hasSyscallWrappers() {
        return kernel.facts()
                .config()
                .map(config ->
                        config.isBuiltIn("CONFIG_ARCH_HAS_SYSCALL_WRAPPER") && config.isBuiltIn("CONFIG_KPROBE_EVENTS"))
                .orElseGet(() ->
                        MACHINES_WITH_SYSCALL_WRAPPERS.contains(kernel.facts().architecture()));
    }

    private void store(Extern option, String text) {
        BtfType type = btf.underlying(option.type());
        int size = size(option);
        int tristate = List.of("n", "y", "m").indexOf(text);
        if (type instanceof BtfType.Array && text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")) {
            byte[] string = text.substring(1, text.length() - 1).getBytes(StandardCharsets.UTF_8);
            contents.put(option.offset(), string, 0, Math.min(string.length, size - 1));
        } else if (type instanceof BtfType.Enumeration && tristate >= 0) {
            storeNumber(option, tristate);
        } else if (type instanceof BtfType.Int integer) {
            boolean bool = (integer.encoding() & BtfType.Int.BOOL) != 0;
            if (tristate >= 0 && size == 1 && !(bool && text.equals("m"))) {
                storeNumber(option, bool ? tristate : text.charAt(0));
            } else {
                storeNumber(option, number(option, integer, text));
            }
        } else {
            throw unsuitable(option, text, Errno.EINVAL);
        }
    }

    private static long number(Extern option, BtfType.Int type, String text) {
        Matcher digits = NUMBER.matcher(text);
        if (!digits.matches()) {
            throw unsuitable(option, text, Errno.EINVAL);
        }
        BigInteger value = digits.group(2) != null
                ? new BigInteger(digits.group(1) + digits.group(2), 16)
                : new BigInteger(text, digits.group(3) != null ? 8 : 10);
        boolean signed = (type.encoding() & BtfType.Int.SIGNED) != 0;
        int bits = (type.encoding() & BtfType.Int.BOOL) != 0 ? 1 : type.size() * Byte.SIZE;
        // As in C, 64 bits take any constant whatever their sign.
        int room = (signed && bits < Long.SIZE) ? bits - 1 : bits;
        if (value.bitLength() > room || (bits < Long.SIZE && !signed && value.signum() < 0)) {
            throw unsuitable(option, text, Errno.ERANGE);
        }
        return value.longValue();
    }

    private void storeNumber(Extern option, long value) {
        switch (size(option)) {
            case 1 -> contents.put(option.offset(), (byte) value);
            case 2 -> contents.putShort(option.offset(), (short) value);
            case 4 -> contents.putInt(option.offset(), (int) value);
            default -> contents.putLong(option.offset(), value);
        }
    }

    private static Failure unsuitable(Extern option, String value, int errno) {
        return new Failure(
                Stage.RELOCATION,
                errno,
                option.name() + " is " + value + " on this kernel, which its declared type cannot hold");
    }
}
