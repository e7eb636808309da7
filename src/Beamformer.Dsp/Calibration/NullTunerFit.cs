using System.Numerics;

namespace Beamformer.Dsp.Calibration;

/// <summary>Finds the path's gain, and the phase that a power meter does not show, from frames whose differences the model knows.</summary>
internal static class NullTunerFit
{
    private const int Phases = 120;

    // How well the path's gain is known, and how finely a meter may read.
    private const double GainError = 0.1;
    private const double MeterError = 0.03;

    /// <summary>The reading for a field of 1, and the share of the nudges' effect that this leaves unexplained, in power.</summary>
    public static (Complex Gain, double Misfit) CoherentGain(NullTunerFrame start, NullTunerFrame[] nudges)
    {
        var moves = Array.ConvertAll(nudges, nudge => nudge.Predicted - start.Predicted);
        var changes = Array.ConvertAll(nudges, nudge => nudge.Mean - start.Mean);
        var gain = Array.ConvertAll(moves, Complex.Conjugate).Apply(changes) / moves.Sum(move => move.Power());
        var unexplained = moves.Zip(changes, (move, change) => (change - (gain * move)).Power()).Sum();
        return (gain, unexplained / changes.Sum(change => change.Power()));
    }

    /// <summary>The same from amplitudes alone. Each field that the start may have gives a gain, and the best fit is taken.</summary>
    public static (Complex Gain, double Misfit) PowerGain(NullTunerFrame start, NullTunerFrame[] nudges)
    {
        NullTunerFrame[] frames = [start, .. nudges];
        var moves = Array.ConvertAll(frames, frame => frame.Predicted - start.Predicted);
        var amplitudes = Array.ConvertAll(frames, frame => Math.Sqrt(frame.Power));
        var effect = amplitudes.Sum(amplitude => Math.Pow(amplitude - amplitudes[0], 2));
        (Complex Gain, double Misfit) FitOf(Complex field)
        {
            var levels = Array.ConvertAll(moves, move => (field + move).Magnitude);
            var gain = levels.Zip(amplitudes, (level, amplitude) => level * amplitude).Sum() / levels.Sum(level => level * level);
            return (gain, levels.Zip(amplitudes, (level, amplitude) => Math.Pow(amplitude - (gain * level), 2)).Sum() / effect);
        }

        var size = moves.Max(Complex.Abs);
        var radii = Enumerable.Range(-50, 85).Select(step => size * Math.Pow(1.08, step));
        return Circles(radii).Select(FitOf).MinBy(fit => fit.Misfit);
    }

    /// <summary>The field of one frame that best explains the amplitudes of all, each trusted by how near its codes are.</summary>
    public static Complex FieldFromPowers(NullTunerModel model, NullTunerLog log, NullTunerFrame at, double gain)
    {
        var noisePower = log.NoisePower / (gain * gain);
        var level = Math.Sqrt(at.Power) / gain;
        (Complex Move, double Level, double Variance) RangeOf(NullTunerFrame frame)
        {
            var move = frame.Predicted - at.Predicted;
            var power = frame.Power / (gain * gain);
            var ofModel = model.Doubt(at.Drives, frame.Drives) + (GainError * GainError * move.Power());
            var ofMeter = (noisePower / frame.Readings.Count) + (MeterError * MeterError * Math.Max(power, level * level));
            return (move, Math.Sqrt(Math.Max(0, power - noisePower)), ofModel + ofMeter);
        }

        var ranges = log.Frames.Select(RangeOf).OrderBy(range => range.Variance).Take(12).ToArray();
        var radii = Enumerable.Range(0, 25).Select(step => level * step / 20);
        return Circles(radii)
            .MinBy(field => ranges.Sum(range => Math.Pow((field + range.Move).Magnitude - range.Level, 2) / range.Variance));
    }

    private static IEnumerable<Complex> Circles(IEnumerable<double> radii) =>
        radii.SelectMany(radius =>
            Enumerable.Range(0, Phases).Select(step => Complex.FromPolarCoordinates(radius, Math.Tau * step / Phases))
        );
}
