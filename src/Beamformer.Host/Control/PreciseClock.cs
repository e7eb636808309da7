using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Beamformer.Host.Control;

/// <summary>Waits for absolute <see cref="Stopwatch"/> deadlines to within microseconds, and allocates nothing.</summary>
internal static partial class PreciseClock
{
    private const int ClockMonotonic = 1;
    private const int TimerAbsolute = 1;
    private const int SetTimerSlack = 29;
    private const long NanosecondsPerSecond = 1_000_000_000;

    // A nap cannot be interrupted, so this is the longest that a ring goes unheard.
    private const double LongestNapUs = 500;

    // About what the kernel takes to wake a thread.
    private const double SpinUs = 80;

    // A virtual machine, or a processor in a deep idle state, may take milliseconds to wake. After one such nap, spin for a while.
    private const double OversleptUs = 200;
    private const double WaryForUs = 10e6;

    // Where this holds, the stopwatch is CLOCK_MONOTONIC itself.
    private static readonly bool CanNap = OperatingSystem.IsLinux() && Stopwatch.Frequency == NanosecondsPerSecond;

    // How far a monitor's timeout may overshoot. Windows ticks every 15.6 ms.
    private static readonly double SleepMarginUs = OperatingSystem.IsWindows() ? 17_000 : 2_000;

    [ThreadStatic]
    private static bool _hasMinimalSlack;

    [ThreadStatic]
    private static bool _mustNap;

    [ThreadStatic]
    private static long _waryUntil;

    /// <summary>For a thread at real-time priority: the kernel stops one that never rests for 50 ms of each second.</summary>
    public static void AlwaysNapOnThisThread() => _mustNap = true;

    public static long Ticks(double microseconds) => (long)Math.Round(microseconds * (Stopwatch.Frequency / 1e6));

    public static double Microseconds(long ticks) => ticks / (Stopwatch.Frequency / 1e6);

    /// <summary>Returns true at the deadline, or false as soon as the bell is rung, even if the deadline has passed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool WaitUntil(long deadline, Doorbell? bell = null)
    {
        while (bell is not { IsRung: true })
        {
            var now = Stopwatch.GetTimestamp();
            if (now >= deadline)
            {
                return true;
            }

            var remainingUs = Microseconds(deadline - now);
            if ((int)Math.Min((remainingUs - SleepMarginUs) / 1000, int.MaxValue) is > 0 and var sleepMs)
            {
                Sleep(sleepMs, bell);
            }
            else if (remainingUs <= SpinUs || now < _waryUntil)
            {
                // No pause instruction: a hypervisor takes a run of them as leave to give the processor away.
                continue;
            }
            else if (CanNap)
            {
                NapUntil(Math.Min(deadline - Ticks(SpinUs), now + Ticks(LongestNapUs)));
                if (Stopwatch.GetTimestamp() > deadline + Ticks(OversleptUs) && !_mustNap && Environment.ProcessorCount > 1)
                {
                    _waryUntil = deadline + Ticks(WaryForUs);
                }
            }
            else
            {
                Thread.Yield();
            }
        }

        return false;
    }

    private static void Sleep(int milliseconds, Doorbell? bell)
    {
        if (bell is null)
        {
            Thread.Sleep(milliseconds);
        }
        else
        {
            bell.Wait(milliseconds);
        }
    }

    // Neither result matters: after a refusal or a signal, the caller reads the clock and tries again.
    private static void NapUntil(long nanoseconds)
    {
        if (!_hasMinimalSlack)
        {
            // By default the kernel may add 50 µs to each of a thread's timers.
            _ = Prctl(SetTimerSlack, 1, 0, 0, 0);
            _hasMinimalSlack = true;
        }

        _ = ClockNanosleep(
            ClockMonotonic,
            TimerAbsolute,
            [(nint)(nanoseconds / NanosecondsPerSecond), (nint)(nanoseconds % NanosecondsPerSecond)],
            0
        );
    }

    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    private static partial int ClockNanosleep(int clock, int flags, ReadOnlySpan<nint> timespec, nint remaining);

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Prctl(int option, nuint second, nuint third, nuint fourth, nuint fifth);
}
