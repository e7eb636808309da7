using System.Runtime.InteropServices;

namespace Beamformer.Tests;

/// <summary>A real pseudo-terminal. A program opens <see cref="Path"/> as its serial port, and the test holds the other end.</summary>
internal sealed class Pty : IDisposable
{
    private const int Flags = 0x2 | 0x100 | 0x800 | 0x80000; // Read and write, not controlling, non-blocking, close on exec.
    private const uint GetExclusive = 0x80045440;

    private readonly int _master;

    // Held open, so that the master does not see a hang-up each time the program closes its port.
    private readonly int _slave;
    private int _disposed;

    public Pty()
    {
        Repository.Require(OperatingSystem.IsLinux(), "ptys are tested on Linux only");
        _master = posix_openpt(Flags);
        var name = new byte[64];
        Assert.True(_master >= 0 && unlockpt(_master) == 0 && ptsname_r(_master, name, name.Length) == 0);
        Path = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
        _slave = open(name, Flags);
        var settings = new byte[256];
        Assert.Equal(0, tcgetattr(_slave, settings));
        cfmakeraw(settings);
        Assert.Equal(0, tcsetattr(_slave, 0, settings));
    }

    public string Path { get; }

    /// <summary>Whether the kernel refuses further opens of <see cref="Path"/> to all but root.</summary>
    public bool IsExclusive
    {
        get
        {
            Assert.Equal(0, ioctl(_slave, GetExclusive, out var isExclusive));
            return isExclusive != 0;
        }
    }

    /// <summary>What the program has written, or nothing if it writes nothing in time.</summary>
    public byte[] Read(int timeoutMs)
    {
        var buffer = new byte[4096];
        return poll([_master, 1], 1, timeoutMs) > 0 ? buffer[..(int)Math.Max(0, read(_master, buffer, buffer.Length))] : [];
    }

    /// <summary>What does not fit is lost, as on a wire that nobody reads.</summary>
    public void Write(byte[] bytes)
    {
        while (bytes.Length > 0 && poll([_master, 4], 1, 200) > 0 && write(_master, bytes, bytes.Length) is > 0 and var written)
        {
            bytes = bytes[(int)written..];
        }
    }

    /// <summary>Closes the test's end, which the program sees as an unplugged adapter.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            _ = close(_slave);
            _ = close(_master);
        }
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int close(int descriptor);

    [DllImport("libc")]
    private static extern int ioctl(int descriptor, nuint request, out int value);

    [DllImport("libc")]
    private static extern int tcgetattr(int descriptor, byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw(byte[] settings);

    [DllImport("libc")]
    private static extern int tcsetattr(int descriptor, int when, byte[] settings);

    [DllImport("libc")]
    private static extern int poll(int[] descriptorAndEvents, nuint count, int timeoutMs);

    [DllImport("libc")]
    private static extern nint read(int descriptor, byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, byte[] buffer, nint count);
}
