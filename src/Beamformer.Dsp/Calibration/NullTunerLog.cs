using System.Numerics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Calibration;

/// <summary>Takes every reading of a tuning, counts them against the budget, and tells the instrument's noise from the repeats.</summary>
internal sealed class NullTunerLog(Func<ChannelCodes[], Task<Complex>> read, bool measuresPhase, int budget)
{
    // Some noise grows with the signal, so much stronger frames say nothing of the noise in the null.
    private const double MaxPooledPowerRatio = 1000;
    private const int FramesThatShowFloor = 3;

    private readonly List<NullTunerFrame> _frames = [];

    public bool MeasuresPhase => measuresPhase;

    public int Taken { get; private set; }

    public int Left => budget - Taken;

    public IReadOnlyList<NullTunerFrame> Frames => _frames;

    /// <summary>Of one reading.</summary>
    public double NoisePower
    {
        get
        {
            var repeated = _frames.FindAll(frame => frame.Readings.Count > 1);
            var limit = MaxPooledPowerRatio * repeated.Min(frame => frame.MeanPower);
            var pooled = repeated.FindAll(frame => frame.MeanPower <= limit);
            return pooled.Sum(frame => (frame.Readings.Count - 1) * frame.NoisePower) / pooled.Sum(frame => frame.Readings.Count - 1);
        }
    }

    /// <summary>The noise, or the least that the meter shows if several frames have given just that.</summary>
    public double FloorPower
    {
        get
        {
            var least = _frames.SelectMany(frame => frame.Readings).MinBy(Complex.Abs);
            var isFloor = !measuresPhase && _frames.Count(frame => frame.Readings.Contains(least)) >= FramesThatShowFloor;
            return Math.Max(NoisePower, isFloor ? least.Power() : 0);
        }
    }

    /// <summary>Reads a frame until it has so many readings.</summary>
    public async Task ReadAsync(NullTunerFrame frame, int looks)
    {
        if (frame.Readings.Count == 0)
        {
            _frames.Add(frame);
        }

        while (frame.Readings.Count < looks && Left > 0)
        {
            var reading = await read([.. frame.Codes]);
            Taken++;
            Require.That(Complex.IsFinite(reading), "readings", "one is not a number; check the instrument.");
            frame.Readings.Add(measuresPhase ? reading : reading.Magnitude);
        }
    }
}
