using Beamformer.Dsp;

namespace Beamformer.Host.Control.Scans;

/// <summary>The values of one range. Each is computed from its index, so rounding never builds up.</summary>
internal readonly record struct SweepAxis(double From, double Step, double Last, long Count)
{
    // In steps. It lets 0 to 0.3 in steps of 0.1 reach its end, as it does 0 to 1 in steps of 0.3333333.
    private const double Tolerance = 1e-6;

    public double this[long index] => index == Count - 1 ? Last : From + (index * Step);

    public static SweepAxis Fixed(double value) => new(value, 0, value, 1);

    public static SweepAxis Of(SweepRange range, string place, double min = -1e15, double max = 1e15)
    {
        var (from, to) = (Require.InRange(range.From, min, max, $"{place}.from"), Require.InRange(range.To, min, max, $"{place}.to"));
        Require.That(Require.Finite(range.Step, $"{place}.step") != 0, $"{place}.step", "a step of 0 never arrives; give its size.");
        Require.That(
            range.Step > 0 || to <= from,
            $"{place}.step",
            "it is negative, but the range rises; make it positive, or swap from and to."
        );
        var step = Math.CopySign(range.Step, to - from);
        var steps = (to - from) / step;
        Require.That(steps < IScanSteps.MaxCount, $"{place}.step", $"this makes over {IScanSteps.MaxCount} steps; use a larger one.");

        var rounding = Math.Min(0.25, Tolerance + (1e-15 * (Math.Abs(from) + Math.Abs(to)) / Math.Abs(step)));
        var whole = (long)(steps + rounding);
        return new SweepAxis(
            from,
            step,
            whole == 0 ? from
                : steps - whole <= rounding ? to
                : from + (whole * step),
            whole + 1
        );
    }
}
