using System.Numerics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>What is kept of an antenna's fit, which is itself too large to keep for every one.</summary>
internal sealed class AntennaSummary(AntennaFit fit)
{
    private readonly int _freedom = fit.Freedom;
    private readonly (double UnitPower, double ErrorPower)[] _leftOut = [.. fit.LeftOut()];

    public Complex Gain { get; } = fit.Gain;

    public double Sigma { get; } = fit.Sigma;

    public double NoiseSigma { get; } = fit.NoiseSigma;

    public Complex[] Unit { get; } = fit.Unit;

    /// <summary>The power of what it has of its own, relative to the whole.</summary>
    public double OwnShare { get; } =
        fit.Unit.Zip(fit.SharedUnit, (unit, shared) => (unit - shared).Power()).Sum() / (ComplexVectors.Power(fit.Unit) + double.Epsilon);

    /// <summary>By look, for the <see cref="EchoSearch"/>.</summary>
    public (Complex Pull, double Weight)[] Left { get; } =
    [
        .. fit.Whitened.Select(
            (value, look) =>
                (fit.Weight * Complex.Conjugate(fit.Gain) * value, fit.Weight * fit.Gain.Power() * fit.Whitening[look, look].Real)
        ),
    ];

    /// <summary>Fits error² = pattern²·share² + floor² to the errors on the looks that were left out, one at a time.</summary>
    /// <param name="antennas">All of them.</param>
    /// <param name="decided">How many complex numbers that they share were found from the same looks.</param>
    /// <param name="scene">The model.</param>
    /// <returns>Also the whole error, relative to the shares.</returns>
    public static (Accuracy Accuracy, double Misfit) AccuracyOf(AntennaSummary[] antennas, double decided, Scene scene)
    {
        var typical = antennas.Select(antenna => antenna.Gain.Magnitude).Median();
        var live = antennas.Where(antenna => antenna.Gain.Magnitude >= ChannelFit.DeadGain * typical).ToArray();
        var errors = live.SelectMany(antenna => antenna._leftOut).ToArray();

        // The shared unknowns did see those looks, and so flatter them by the freedom that they took.
        var freedom = live.Sum(antenna => antenna._freedom);
        var inflation = freedom / Math.Max(freedom - decided, 0.25 * freedom);
        var meanUnit = errors.Average(error => error.UnitPower);
        var meanError = Math.Max(0, errors.Average(error => error.ErrorPower));
        var covariance = errors.Sum(error => (error.UnitPower - meanUnit) * error.ErrorPower);
        var variance = errors.Sum(error => Math.Pow(error.UnitPower - meanUnit, 2));
        var slope = Math.Clamp(covariance / (variance + 1e-12), 0, meanError / meanUnit);
        var accuracy = new Accuracy(
            scene.Looks.Select(look => look.Axes.Z).Distinct().Count(),
            Math.Sqrt(inflation * slope),
            Math.Sqrt(inflation * Math.Max(0, meanError - (slope * meanUnit))),
            scene.Room.PointingErrorDeg
        );
        return (accuracy, Math.Sqrt(inflation * meanError / meanUnit));
    }
}
