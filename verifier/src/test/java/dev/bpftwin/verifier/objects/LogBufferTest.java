package dev.bpftwin.verifier.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LogBufferTest {
    private static LogBuffer open(String release, int level, int size) {
        LogBuffer log = new LogBuffer(
                Facts.of(release).profile(),
                new KernelDialect(Facts.of(release).profile()),
                new LogRequest(level, size));
        log.open();
        return log;
    }

    @Test
    void keepsTheEndOrTheStartOfWhatDoesNotFit() {
        Random random = new Random(1);
        for (int size = 1; size < 80; size++) {
            LogBuffer rotating = open("6.12", 1, size);
            LogBuffer fixed = open("6.12", 1 | LogRequest.FIXED, size);
            StringBuilder whole = new StringBuilder();
            for (int i = 0; i < 5; i++) {
                String message = Long.toString(random.nextLong() >>> random.nextInt(64));
                whole.append(message);
                rotating.write(message);
                fixed.write(message);
            }
            int kept = Math.min(whole.length(), size - 1);
            assertThat(rotating.toLog().text()).isEqualTo(whole.substring(whole.length() - kept));
            assertThat(fixed.toLog().text()).isEqualTo(whole.substring(0, kept));
            assertThat(rotating.toLog().trueSize()).isEqualTo(whole.length() + 1);
            assertThat(fixed.finalErrno(Errno.EACCES)).isEqualTo(kept < whole.length() ? Errno.ENOSPC : Errno.EACCES);
        }
    }

    @Test
    void truncatedTextStillCountsTowardsTheSize() {
        LogBuffer log = open("6.18", 1, 8);
        log.write("ab");
        long mark = log.position();
        log.write("0123456789");
        log.truncate(mark);
        log.write("cd");
        assertThat(log.toLog().text()).isEqualTo("cd");
        assertThat(log.toLog().trueSize()).isEqualTo(13);
        assertThatThrownBy(log::requireRoom).isInstanceOf(Refusal.class);
    }

    @Test
    void anOldLogThatIsFullStaysAsItIs() {
        LogBuffer log = open("6.1", 1, 128);
        log.write("x".repeat(127));
        log.truncate(0);
        log.write("y");
        assertThat(log.toLog().text()).isEqualTo("x".repeat(127));
        assertThat(log.toLog().trueSize()).isZero();
        assertThat(log.finalErrno(Errno.EINVAL)).isEqualTo(Errno.ENOSPC);
        assertThatThrownBy(() -> open("6.1", 1, 127)).isInstanceOf(Refusal.class);
    }

    @Test
    void cutsOneMessageButNotLongText() {
        LogBuffer log = open("6.18", 2, LogRequest.WHOLE);
        log.write("a".repeat(2000));
        log.writeLong("b".repeat(2000));
        assertThat(log.toLog().text()).isEqualTo("a".repeat(1023) + "b".repeat(2000));
    }
}
