using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration;

/// <summary>A survey's readings at one placing and one frequency, with the drift within them taken out.</summary>
internal sealed class SurveyBlock
{
    // The common gain's change over the Hadamard patterns, in nepers and radians.
    private const double TypicalDrift = 0.01;

    private readonly SurveyPlan _plan;
    private readonly int _placing;
    private readonly Complex[] _readings;

    public SurveyBlock(SurveyPlan plan, int placing, int frequency, IReadOnlyList<Complex> allReadings)
    {
        _plan = plan;
        _placing = placing;
        First = (placing * plan.PlacingReadings) + (frequency * plan.BlockReadings);
        _readings = [.. Enumerable.Range(First, plan.BlockReadings).Select(reading => allReadings[reading])];
        Require.That(
            _readings.All(Complex.IsFinite) && _readings.Any(reading => reading != _readings[0]),
            "readings",
            "they never change, so the instrument does not see the array; check the cables, the amplifiers and the path."
        );
        RemoveDrift(SpareVariance());
        NoiseVariance = SpareVariance();
        Shares =
        [
            .. Enumerable.Range(0, plan.Array.Count).Select(element => plan.IsDriven(element) ? Column(element + 1) / Swing(element) : 0),
        ];
    }

    /// <summary>The number of its first reading.</summary>
    public int First { get; }

    /// <summary>Of one reading, from the few columns that no element uses.</summary>
    public double NoiseVariance { get; }

    public Complex[] Shares { get; }

    public double FrequencyHz => _plan.FrequencyHzOf(First);

    public ReadOnlySpan<Complex> ChipReadings => _readings.AsSpan(_plan.FirstChipReading);

    /// <summary>The noise is given, since one block alone knows it poorly.</summary>
    public Look ToLook(double noiseVariance)
    {
        var (placing, distanceM) = (_plan.Settings.Placings[_placing], _plan.Settings.DistanceM);
        var axes = RoomAxes.Of(placing.Direction, placing.TurnDeg);
        var model = NearField.At(
            _plan.Array,
            new ArrayResponse(_plan.Array, FrequencyHz, default),
            distanceM * axes.Z,
            axes.Basis(placing.Polarization).Co
        );
        var swingPower = Enumerable.Range(0, Shares.Length).Max(element => Swing(element).Power());
        var variance = Math.Max(noiseVariance / _plan.Patterns.Order / swingPower, 1e-12 * Shares.Max(share => share.Power()));
        return new Look(axes, distanceM, placing.Polarization, model, Shares, variance, _plan.IsDriven);
    }

    private Complex Swing(int element)
    {
        var (zero, half) = _plan.StatesOf(element, FrequencyHz);
        var swing = (_plan.DriveOf(zero, element, FrequencyHz) - _plan.DriveOf(half, element, FrequencyHz)) / 2;
        return SurveyPlan.IsInverted(_placing, element) ? -swing : swing;
    }

    private Complex Column(int column)
    {
        var sum = Complex.Zero;
        for (var row = 0; row < _plan.Patterns.Order; row++)
        {
            sum += _plan.Patterns.IsNegative(row, column) ? -_readings[row] : _readings[row];
        }

        return sum / _plan.Patterns.Order;
    }

    private double SpareVariance()
    {
        var (order, used) = (_plan.Patterns.Order, _plan.Array.Count + 1);
        return order * Enumerable.Range(used, order - used).Average(column => Column(column).Power());
    }

    /// <summary>From the first patterns and their repeats. The chips' readings come later, and have a gain of their own in their fit.</summary>
    private void RemoveDrift(double noiseVariance)
    {
        var order = _plan.Patterns.Order;
        var first = _readings[..SurveyPlan.Repeats];
        Complex[] changes = [.. first.Select((reading, index) => _readings[order + index] - reading)];
        var drift =
            ComplexVectors.Inner(first, changes)
            / (ComplexVectors.Power(first) + (2 * noiseVariance / (TypicalDrift * TypicalDrift)) + double.Epsilon);
        for (var index = 0; index < _readings.Length; index++)
        {
            _readings[index] *= Complex.Exp(-drift * (((double)index / order) - 0.5));
        }
    }
}
