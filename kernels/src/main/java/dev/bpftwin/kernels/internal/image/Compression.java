package dev.bpftwin.kernels.internal.image;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.bpftwin.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.XZInputStream;

/** The ways in which kernels and packages are packed. */
public enum Compression {
    GZIP("1f8b"),
    XZ("fd377a585a00"),
    ZSTD("28b52ffd"),
    LEGACY_LZ4("02214c18"),
    LZ4("04224d18"),
    BZIP2("425a68"),
    LZMA("5d0000"),
    LZO("894c5a4f");

    static final int BUFFER_BYTES = 1 << 16;
    private static final int MAGIC_BYTES = 6;
    /** Twice the largest dictionary that kernels or packages are built with. */
    private static final int MEMORY_LIMIT_KIB = 256 << 10;

    private final String magic;

    Compression(String magic) {
        this.magic = magic;
    }

    static Optional<Compression> of(byte[] start) {
        String hex = HexFormat.of().formatHex(start, 0, Math.min(start.length, MAGIC_BYTES));
        for (Compression compression : values()) {
            if (hex.startsWith(compression.magic)) {
                return Optional.of(compression);
            }
        }
        return Optional.empty();
    }

    /** Returns the contents of a stream that may or may not be packed. */
    public static InputStream unpacked(InputStream in) throws IOException {
        InputStream buffered = new BufferedInputStream(in, BUFFER_BYTES);
        buffered.mark(MAGIC_BYTES);
        Optional<Compression> compression = of(buffered.readNBytes(MAGIC_BYTES));
        buffered.reset();
        return compression.isPresent() ? compression.get().open(buffered) : buffered;
    }

    private InputStream open(InputStream in) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(in, BUFFER_BYTES);
            case XZ -> new XZInputStream(in, MEMORY_LIMIT_KIB);
            case ZSTD -> zstd(in);
            case LEGACY_LZ4 -> new LegacyLz4InputStream(in);
            case LZ4 -> new FramedLZ4CompressorInputStream(in);
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case LZMA -> new LZMAInputStream(in, MEMORY_LIMIT_KIB);
            case LZO -> throw new BadInputException("LZO is not supported; give the unpacked vmlinux");
        };
    }

    private static InputStream zstd(InputStream in) throws IOException {
        try {
            return new ZstdInputStreamNoFinalizer(in);
        } catch (LinkageError | IllegalCallerException e) {
            throw new BadInputException(
                    "unpacking zstd needs a native library, which this JVM cannot load; allow native access once, "
                            + "or give the unpacked vmlinux",
                    e);
        }
    }
}
