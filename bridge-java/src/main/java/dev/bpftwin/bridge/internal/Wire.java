package dev.bpftwin.bridge.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** The numbers and pieces of the stub's protocol, which {@code native/stub/serve.c} describes. */
final class Wire {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_NOISE_BYTES = 1 << 20;

    private final DataInputStream in;
    private final DataOutputStream out;

    Wire(Link link) {
        in = new DataInputStream(new BufferedInputStream(link.input(), BUFFER_BYTES));
        out = new DataOutputStream(new BufferedOutputStream(link.output(), BUFFER_BYTES));
    }

    Wire send(long... numbers) throws IOException {
        for (long number : numbers) {
            out.writeLong(Long.reverseBytes(number));
        }
        return this;
    }

    Wire sendPiece(byte[] bytes) throws IOException {
        return send(bytes.length).sendRaw(bytes);
    }

    Wire sendRaw(byte[] bytes) throws IOException {
        out.write(bytes);
        return this;
    }

    void flush() throws IOException {
        out.flush();
    }

    long receive() throws IOException {
        return Long.reverseBytes(in.readLong());
    }

    byte[] receivePiece(int limit) throws IOException {
        long length = receive();
        if (length < 0 || length > limit) {
            throw new IOException("the stub's reply is garbled");
        }
        byte[] bytes = new byte[(int) length];
        in.readFully(bytes);
        return bytes;
    }

    /** Reads up to a line that starts with {@code prefix}, past whatever a login prints, and returns the rest of it. */
    String skipToLine(String prefix) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int seen = 0; seen < MAX_NOISE_BYTES; seen++) {
            int next = in.readUnsignedByte();
            if (next != '\n') {
                line.write(next);
                continue;
            }
            String text = line.toString(StandardCharsets.UTF_8);
            if (text.startsWith(prefix)) {
                return text.substring(prefix.length());
            }
            line.reset();
        }
        throw new IOException("the stub did not greet");
    }
}
