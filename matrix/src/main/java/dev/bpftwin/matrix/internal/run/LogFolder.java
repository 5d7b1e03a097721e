package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;

/** Keeps each raw log as {@code FILE/PROGRAM.log}. No name can lead out of the folder. */
public record LogFolder(Path root) {
    /** Returns the folder within this one for one of several targets. */
    public LogFolder of(String target) {
        return new LogFolder(root.resolve(Escape.fileName(target)));
    }

    /** Writes a log. A raw log has no room for the mark of an approximate model, so that goes in a file. */
    public void write(Checked checked) {
        Result result = checked.result();
        Path folder = root.resolve(Escape.fileName(result.name().file()));
        TextFiles.write(
                folder.resolve(Escape.fileName(result.name().program()) + ".log"),
                checked.log().bytes());
        if (result.isApproximate()) {
            TextFiles.write(folder.resolve("APPROXIMATE"), result.text(Column.APPROXIMATE) + "\n");
        }
    }
}
