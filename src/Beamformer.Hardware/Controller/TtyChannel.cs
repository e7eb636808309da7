using System.Diagnostics;
using System.Runtime.InteropServices;
using Beamformer.Hardware.Links;
using Microsoft.Win32.SafeHandles;

namespace Beamformer.Hardware.Controller;

/// <summary>A Linux terminal device, with plain system calls.</summary>
internal sealed partial class TtyChannel(string path, SafeFileHandle handle) : IByteChannel
{
    private const int ReadWrite = 0x2,
        NoControllingTerminal = 0x100,
        NonBlocking = 0x800,
        CloseOnExec = 0x80000;
    private const int NoSuchFile = 2,
        Interrupted = 4,
        TryAgain = 11,
        Denied = 13,
        Busy = 16;
    private const int ExclusiveLockAtOnce = 2 | 4;
    private const int OutputQueue = 1;
    private const uint SetExclusive = 0x540C,
        ClearExclusive = 0x540D;
    private const short Readable = 1,
        Writable = 4;

    private readonly int _descriptor = (int)handle.DangerousGetHandle();
    private bool _hasStalled;

    public static TtyChannel Open(string path)
    {
        var descriptor = OpenFile(path, ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        var error =
            descriptor < 0 ? Marshal.GetLastPInvokeError()
            : Lock(descriptor, ExclusiveLockAtOnce) < 0 ? Busy
            : 0;
        var handle = new SafeFileHandle(descriptor, ownsHandle: descriptor >= 0);
        if (error == 0)
        {
            return new TtyChannel(path, handle);
        }

        handle.Dispose();
        throw new LinkException(
            error switch
            {
                NoSuchFile => $"{path} does not exist; plug the controller in, or correct \"port\".",
                Denied => $"{path} may not be opened by this user; join the group that owns it, usually dialout.",
                Busy => $"{path} is in use; stop the other program, which may be another Beamformer.",
                _ => $"{path} cannot be opened: {Marshal.GetPInvokeErrorMessage(error)}.",
            }
        );
    }

    /// <summary>Makes the kernel refuse every further open, except root's. The file lock stops only programs that ask for it.</summary>
    public void KeepOthersOut()
    {
        if (Control(_descriptor, SetExclusive, 0) < 0)
        {
            throw new LinkException($"{path} cannot be kept from other programs: {Marshal.GetLastPInvokeErrorMessage()}.");
        }
    }

    public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
    {
        var started = Stopwatch.GetTimestamp();
        while (!bytes.IsEmpty)
        {
            var written = Checked(WriteBytes(_descriptor, bytes, bytes.Length));
            bytes = bytes[written..];
            if (written == 0 && !Await(Writable, timeout - Stopwatch.GetElapsedTime(started)))
            {
                _hasStalled = true;
                throw new LinkException($"{path} has stalled and takes no more bytes.");
            }
        }
    }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        if (!Await(Readable, timeout))
        {
            return 0;
        }

        var count = ReadBytes(_descriptor, buffer, buffer.Length);
        return count == 0 ? throw new LinkException($"{path} was unplugged.") : Checked(count);
    }

    public void Dispose()
    {
        if (handle.IsClosed)
        {
            return;
        }

        // Closing waits up to 30 s for queued output, which a stalled line never takes.
        if (_hasStalled)
        {
            _ = Flush(_descriptor, OutputQueue);
        }

        // A pty would stay exclusive for as long as its other end is open.
        _ = Control(_descriptor, ClearExclusive, 0);
        handle.Dispose();
    }

    private bool Await(short events, TimeSpan timeout)
    {
        var wanted = new PollRequest { Descriptor = _descriptor, Events = events };
        return timeout >= TimeSpan.Zero && Checked(Poll(ref wanted, 1, (int)Math.Ceiling(timeout.TotalMilliseconds))) > 0;
    }

    private int Checked(nint result) =>
        result >= 0 ? (int)result
        : Marshal.GetLastPInvokeError() is TryAgain or Interrupted ? 0
        : throw new LinkException($"{path} was unplugged ({Marshal.GetLastPInvokeErrorMessage()}).");

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenFile(string path, int flags);

    [LibraryImport("libc", EntryPoint = "flock")]
    private static partial int Lock(int descriptor, int operation);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Control(int descriptor, nuint request, nint argument);

    [LibraryImport("libc", EntryPoint = "tcflush")]
    private static partial int Flush(int descriptor, int queue);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint ReadBytes(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteBytes(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short ReturnedEvents;
    }
}
