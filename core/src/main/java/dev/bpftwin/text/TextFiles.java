package dev.bpftwin.text;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The one place where users' files are read, decoded and written. */
public final class TextFiles {
    /** The size of the largest file that is read. */
    public static final int MAX_BYTES = 512 << 20;

    /** Reading and decoding a file makes several copies of it. */
    private static final long HEAP_SHARE = Runtime.getRuntime().maxMemory() / 8;

    private TextFiles() {}

    /** Reads a file, or a pipe, of up to {@link #MAX_BYTES}. */
    public static byte[] bytes(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw new BadInputException(file + ": is a folder");
            }
            if (Files.isRegularFile(file)) {
                requireRoom(file, Files.size(file));
            }
            try (InputStream in = Files.newInputStream(file)) {
                return bytes(in, file);
            }
        } catch (IOException e) {
            throw problem(file, e);
        }
    }

    /** Reads a stream of up to {@link #MAX_BYTES}. */
    public static byte[] bytes(InputStream in, Object name) throws IOException {
        byte[] bytes = in.readNBytes((int) Math.min(MAX_BYTES, HEAP_SHARE) + 1);
        requireRoom(name, bytes.length);
        return bytes;
    }

    private static void requireRoom(Object name, long size) {
        if (size > MAX_BYTES) {
            throw new BadInputException(name + ": larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
        if (size > HEAP_SHARE) {
            throw tooLargeForHeap(name);
        }
    }

    /** Words the refusal of a file that is within the limits, but not within this JVM's means. */
    public static BadInputException tooLargeForHeap(Object name) {
        return new BadInputException(
                name + ": too large for a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MiB; give the JVM more, as with BPFTWIN_JAVA_OPTS=-Xmx8g");
    }

    /** Reads a text file as {@link #decode} does. */
    public static String read(Path file) {
        return decode(bytes(file));
    }

    /** Reads a text file in which a wrong character would go unnoticed, and so refuses a legacy code page. */
    public static String readExactly(Path file) {
        byte[] bytes = bytes(file);
        String text = decode(bytes);
        try {
            charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes));
            return text;
        } catch (CharacterCodingException e) {
            long line = text.substring(0, text.indexOf('\ufffd') + 1).lines().count();
            throw new BadInputException(file + ": line " + line + " is neither UTF-8 nor UTF-16; save it as UTF-8", e);
        }
    }

    /** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and makes line breaks and spaces plain. */
    public static String decode(byte[] bytes) {
        return new String(bytes, charset(bytes))
                .replace("\ufeff", "")
                .replace("\u200b", "")
                .replace('\u00a0', ' ')
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static Charset charset(byte[] bytes) {
        if (bytes.length >= 2) {
            if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0)) {
                return StandardCharsets.UTF_16LE;
            }
            if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0)) {
                return StandardCharsets.UTF_16BE;
            }
        }
        return StandardCharsets.UTF_8;
    }

    /** Writes UTF-8 text as {@link #write(Path, byte[])} does. */
    public static void write(Path file, String text) {
        write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Writes a file and its folders. What was there stays whole until the new contents are. */
    public static void write(Path file, byte[] bytes) {
        try {
            if (Files.exists(file) && (!Files.isRegularFile(file) || Files.isSymbolicLink(file))) {
                Files.write(file, bytes);
                return;
            }
            Path folder = file.toAbsolutePath().resolveSibling("");
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path part = folder.resolve(".bpftwin-" + Long.toHexString(System.nanoTime()) + ".part");
            try {
                Files.move(Files.write(part, bytes), file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
        } catch (IOException e) {
            throw problem(file, e);
        }
    }

    /** Words a failure to use a file. */
    public static BadInputException problem(Object file, IOException cause) {
        String why = cause.getMessage();
        if (cause instanceof NoSuchFileException) {
            why = "no such file";
        } else if (cause instanceof AccessDeniedException) {
            why = "permission denied";
        } else if (cause instanceof FileAlreadyExistsException exists) {
            why = exists.getFile() + " is in the way";
        } else if (cause instanceof FileSystemException other && other.getReason() != null) {
            why = other.getReason();
        }
        return new BadInputException(file + ": " + why, cause);
    }
}
