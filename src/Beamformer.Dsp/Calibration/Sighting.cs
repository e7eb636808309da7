using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration;

/// <summary>
/// What one probe position saw of each element at one frequency: its share of a reading at unit drive, with that share's variance.
/// </summary>
internal sealed class Sighting
{
    // Readings without noise still have rounding, and the weights must stay finite.
    private const double LeastRelativeVariance = 1e-12;

    // The common gain's change over a block, in nepers and radians.
    private const double TypicalDrift = 0.02;

    private readonly int _firstReading;
    private readonly Complex[] _readings;

    public Sighting(CalibrationPlan plan, int frequency, IReadOnlyList<Complex> allReadings, CancellationToken cancellation)
    {
        (Plan, _firstReading, FrequencyHz) = (plan, frequency * plan.PatternCount, plan.Settings.FrequenciesHz[frequency]);
        _readings = [.. allReadings.Skip(_firstReading).Take(plan.PatternCount)];
        Require.That(
            _readings.All(Complex.IsFinite) && _readings.Any(reading => reading != _readings[0]),
            "readings",
            "they never change, so the instrument does not see the array; check the cables, the amplifiers and the path."
        );
        Model = plan.Settings.Probe.Response(plan.Array, FrequencyHz, plan.Settings.Polarization);
        if (plan.Settings.Method == CalibrationMethod.PowerOnly)
        {
            (Shares, Variance) = PhaseRetrieval.Solve(
                plan.Array.Count,
                Array.ConvertAll(_readings, Complex.Abs),
                DriveOf,
                plan.IsDriven,
                cancellation
            );
        }
        else
        {
            RemoveDrift();
            var columns = Columns(0);
            Shares =
            [
                .. Enumerable
                    .Range(0, plan.Array.Count)
                    .Select(element => plan.IsDriven(element) ? columns[element + 1] / Swing(0, element) : 0),
            ];
            NoiseVariance = columns.Skip(plan.Array.Count + 1).Average(value => value.Power()) * plan.HadamardOrder;
            Variance = NoiseVariance / plan.HadamardOrder / Enumerable.Range(0, plan.Array.Count).Max(element => Swing(0, element).Power());
            Mean = columns[0];
        }

        Variance = Math.Max(Variance, LeastRelativeVariance * Shares.Max(share => share.Power()));
    }

    public CalibrationPlan Plan { get; }

    public double FrequencyHz { get; }

    /// <summary>What a perfect channel's share would be, but for the position's unknown gain.</summary>
    public Complex[] Model { get; }

    public Complex[] Shares { get; }

    public double Variance { get; }

    /// <summary>Of one coherent reading.</summary>
    public double NoiseVariance { get; }

    /// <summary>The mean of the first Hadamard block: leakage, and all that did not change.</summary>
    public Complex Mean { get; }

    public Complex this[int pattern] => _readings[pattern];

    /// <summary>With <paramref name="isMirrored"/>, power-only shares are taken as a wrong sign leaves them.</summary>
    public Look ToLook(bool isMirrored)
    {
        var settings = Plan.Settings;
        var shares = isMirrored && settings.Method == CalibrationMethod.PowerOnly ? Array.ConvertAll(Shares, Complex.Conjugate) : Shares;
        return new Look(
            RoomAxes.Of(settings.Probe.Direction, 0),
            settings.Probe.DistanceM,
            settings.Polarization,
            Model,
            shares,
            Variance,
            Plan.IsDriven
        );
    }

    public Complex DriveOf(int pattern, int element) => Plan.DriveOf(_firstReading + pattern, element);

    public Quantization.ChannelCodes CodesOf(int pattern, int element) => Plan.CodesOf(_firstReading + pattern, element);

    /// <summary>The first row of a block in which an element is toggled. In row 0, none is.</summary>
    public static int ToggledRow(int element) => (element + 1) & -(element + 1);

    /// <summary>Half the step in an element's drive within the Hadamard block that starts at this pattern.</summary>
    public Complex Swing(int firstPattern, int element) =>
        (DriveOf(firstPattern, element) - DriveOf(firstPattern + ToggledRow(element), element)) / 2;

    /// <summary>The Walsh–Hadamard transform of a block. Element i is column i + 1.</summary>
    public Complex[] Columns(int firstPattern) => Transformed(_readings[firstPattern..(firstPattern + Plan.HadamardOrder)]);

    /// <summary>A gain that creeps during the block spills the elements' columns into the spare ones, which shows how fast.</summary>
    private void RemoveDrift()
    {
        var (order, used) = (Plan.HadamardOrder, Plan.Array.Count + 1);
        double TimeOf(int pattern) => ((double)Math.Min(pattern, order + CalibrationPlan.QuarterPatterns) / order) - 0.5;

        var spare = Columns(0)[used..];
        var spill = Transformed([.. _readings[..order].Select((reading, pattern) => TimeOf(pattern) * reading)])[used..];
        var noise = ComplexVectors.Power(spare) / spare.Length;
        var drift =
            ComplexVectors.Inner(spill, spare) / (ComplexVectors.Power(spill) + (noise / (TypicalDrift * TypicalDrift)) + double.Epsilon);
        for (var pattern = 0; pattern < _readings.Length; pattern++)
        {
            _readings[pattern] *= Complex.Exp(-drift * TimeOf(pattern));
        }
    }

    private static Complex[] Transformed(Complex[] values)
    {
        for (var stride = 1; stride < values.Length; stride *= 2)
        {
            for (var index = 0; index < values.Length; index++)
            {
                if ((index & stride) == 0)
                {
                    (values[index], values[index + stride]) = (
                        (values[index] + values[index + stride]) / 2,
                        (values[index] - values[index + stride]) / 2
                    );
                }
            }
        }

        return values;
    }
}
