using System.Diagnostics;
using Beamformer.Host.Control;

namespace Beamformer.Host.Benchmarks;

/// <param name="Name">The case.</param>
/// <param name="MedianUs">Of single steps, each with the cost of reading the clock.</param>
/// <param name="P99Us">The 99th percentile.</param>
/// <param name="AllocatedBytes">For each step, rounded up.</param>
internal sealed record BenchResult(string Name, double MedianUs, double P99Us, long AllocatedBytes);

internal static class BenchRunner
{
    private const int MaxSamples = 1 << 20;

    /// <summary>Warms up for as long as it then measures, so that the JIT has finished.</summary>
    public static BenchResult Measure(string name, Action<int> step, TimeSpan duration)
    {
        var ticks = new long[MaxSamples];
        var warmUpSteps = Run(step, 0, duration, ticks);
        var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        var count = Run(step, warmUpSteps, duration, ticks);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        return Summarise(name, ticks.AsSpan(0, count), (allocated + count - 1) / count);
    }

    /// <summary>How late a bare loop on the scans' clock wakes: what this host allows any scan.</summary>
    public static BenchResult MeasureTimer(string name, double periodUs, TimeSpan duration)
    {
        var lateness = new long[1 + (int)(duration.TotalMicroseconds / periodUs)];
        PreciseClock.WaitUntil(Stopwatch.GetTimestamp() + PreciseClock.Ticks(periodUs));
        var started = Stopwatch.GetTimestamp();
        for (var step = 0; step < lateness.Length; step++)
        {
            var deadline = started + PreciseClock.Ticks((step + 1) * periodUs);
            PreciseClock.WaitUntil(deadline);
            lateness[step] = Stopwatch.GetTimestamp() - deadline;
        }

        return Summarise(name, lateness, 0);
    }

    private static BenchResult Summarise(string name, Span<long> ticks, long allocatedBytes)
    {
        ticks.Sort();
        return new BenchResult(
            name,
            Microseconds(ticks[ticks.Length / 2]),
            Microseconds(ticks[(int)(0.99 * ticks.Length)]),
            allocatedBytes
        );
    }

    private static double Microseconds(long ticks) => Math.Round(PreciseClock.Microseconds(ticks), 3);

    private static int Run(Action<int> step, int firstStep, TimeSpan duration, long[] ticks)
    {
        var (count, started) = (0, Stopwatch.GetTimestamp());
        for (var before = started; count == 0 || (count < ticks.Length && Stopwatch.GetElapsedTime(started, before) < duration); count++)
        {
            step(firstStep + count);
            var after = Stopwatch.GetTimestamp();
            (ticks[count], before) = (after - before, after);
        }

        return count;
    }
}
