package dev.bpftwin.kernel;

/** Linux's error numbers, as x86-64 and arm64 have them. */
public final class Errno {
    public static final int EPERM = 1;
    public static final int ENOENT = 2;
    public static final int ESRCH = 3;
    public static final int EINTR = 4;
    public static final int EIO = 5;
    public static final int ENXIO = 6;
    public static final int E2BIG = 7;
    public static final int ENOEXEC = 8;
    public static final int EBADF = 9;
    public static final int EAGAIN = 11;
    public static final int ENOMEM = 12;
    public static final int EACCES = 13;
    public static final int EFAULT = 14;
    public static final int EBUSY = 16;
    public static final int EEXIST = 17;
    public static final int ENODEV = 19;
    public static final int EINVAL = 22;
    public static final int ENFILE = 23;
    public static final int EMFILE = 24;
    public static final int ENOSPC = 28;
    public static final int EDOM = 33;
    public static final int ERANGE = 34;
    public static final int EDEADLK = 35;
    public static final int ENAMETOOLONG = 36;
    public static final int ENOSYS = 38;
    public static final int ELOOP = 40;
    public static final int ENODATA = 61;
    public static final int EPROTO = 71;
    public static final int EOVERFLOW = 75;
    public static final int EILSEQ = 84;
    public static final int EOPNOTSUPP = 95;
    public static final int ETIMEDOUT = 110;
    public static final int EALREADY = 114;
    public static final int EINPROGRESS = 115;
    public static final int ENOTSUPP = 524;

    private Errno() {}

    /** Returns the constant's name, such as {@code EACCES}, or the number of one that is not listed. */
    public static String name(int errno) {
        String description = describe(errno);
        int space = description.indexOf(" (");
        return space < 0 ? description : description.substring(0, space);
    }

    /** Returns the name and the meaning, such as {@code EACCES (permission denied)}. */
    public static String describe(int errno) {
        return switch (errno) {
            case EPERM -> "EPERM (operation not permitted)";
            case ENOENT -> "ENOENT (no such file or directory)";
            case ESRCH -> "ESRCH (no such process)";
            case EINTR -> "EINTR (interrupted system call)";
            case EIO -> "EIO (input/output error)";
            case ENXIO -> "ENXIO (no such device or address)";
            case E2BIG -> "E2BIG (argument list too long)";
            case ENOEXEC -> "ENOEXEC (exec format error)";
            case EBADF -> "EBADF (bad file descriptor)";
            case EAGAIN -> "EAGAIN (resource temporarily unavailable)";
            case ENOMEM -> "ENOMEM (cannot allocate memory)";
            case EACCES -> "EACCES (permission denied)";
            case EFAULT -> "EFAULT (bad address)";
            case EBUSY -> "EBUSY (device or resource busy)";
            case EEXIST -> "EEXIST (file exists)";
            case ENODEV -> "ENODEV (no such device)";
            case EINVAL -> "EINVAL (invalid argument)";
            case ENFILE -> "ENFILE (too many open files in system)";
            case EMFILE -> "EMFILE (too many open files)";
            case ENOSPC -> "ENOSPC (no space left on device)";
            case EDOM -> "EDOM (numerical argument out of domain)";
            case ERANGE -> "ERANGE (numerical result out of range)";
            case EDEADLK -> "EDEADLK (resource deadlock avoided)";
            case ENAMETOOLONG -> "ENAMETOOLONG (file name too long)";
            case ENOSYS -> "ENOSYS (function not implemented)";
            case ELOOP -> "ELOOP (too many levels of symbolic links)";
            case ENODATA -> "ENODATA (no data available)";
            case EPROTO -> "EPROTO (protocol error)";
            case EOVERFLOW -> "EOVERFLOW (value too large for defined data type)";
            case EILSEQ -> "EILSEQ (invalid or incomplete multibyte or wide character)";
            case EOPNOTSUPP -> "EOPNOTSUPP (operation not supported)";
            case ETIMEDOUT -> "ETIMEDOUT (connection timed out)";
            case EALREADY -> "EALREADY (operation already in progress)";
            case EINPROGRESS -> "EINPROGRESS (operation now in progress)";
            case ENOTSUPP -> "ENOTSUPP (operation is not supported)";
            default -> "errno " + errno;
        };
    }
}
