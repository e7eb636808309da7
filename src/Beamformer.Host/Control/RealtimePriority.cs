using System.Runtime.InteropServices;

namespace Beamformer.Host.Control;

internal static partial class RealtimePriority
{
    private const int SchedFifo = 1;

    // Under the 50 of the kernel's interrupt threads, which the SPI and USB drivers need.
    private const int Priority = 40;

    /// <summary>Asks for SCHED_FIFO for the calling thread. Returns null, or a warning that says why it was refused.</summary>
    public static string? Request()
    {
        if (!OperatingSystem.IsLinux())
        {
            return "Real-time priority is only available on Linux, so scans run at normal priority.";
        }

        var error = SetSchedule(Self(), SchedFifo, Priority);
        if (error == 0)
        {
            PreciseClock.AlwaysNapOnThisThread();
            return null;
        }

        return $"Real-time priority was refused ({Marshal.GetPInvokeErrorMessage(error)}), so scans run at normal priority. "
            + $"Give the service CAP_SYS_NICE, or an rtprio limit of {Priority} or more.";
    }

    [LibraryImport("libc", EntryPoint = "pthread_self")]
    private static partial nuint Self();

    [LibraryImport("libc", EntryPoint = "pthread_setschedparam")]
    private static partial int SetSchedule(nuint thread, int policy, in int priority);
}
