using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Beamformer.Dsp.Locating;

/// <summary>Each FFT bin's covariance, from Hann-windowed blocks that overlap by half. The bins' powers add up to the signal's.</summary>
internal sealed class ShortTimeSpectrum
{
    private readonly Complex[][] _recent;
    private readonly double[] _window;
    private long _frames;

    public ShortTimeSpectrum(int channels, int length, bool isComplex)
    {
        _recent = [.. Enumerable.Range(0, length).Select(_ => new Complex[channels])];
        var scale = Math.Sqrt((isComplex ? 1 : 2) / 0.375) / length;
        _window = [.. Enumerable.Range(0, length).Select(i => scale * Math.Pow(double.SinPi((double)i / length), 2))];

        // Near half the sample rate a bin mixes the band's two ends, and near 0 Hz a real signal mixes with its image.
        var last = (length / 2) - 2;
        var first = isComplex ? -last : 2;
        Bins = [.. Enumerable.Range(first, last - first + 1).Select(index => (index, new CovarianceSum(channels)))];
    }

    public (int Index, CovarianceSum Sum)[] Bins { get; }

    public void Add(Complex[] frame)
    {
        var length = _window.Length;
        frame.CopyTo(_recent[_frames++ % length], 0);
        if (_frames < length || _frames % (length / 2) != 0)
        {
            return;
        }

        var snapshots = Array.ConvertAll(Bins, _ => new Complex[frame.Length]);
        var block = new Complex[length];
        for (var channel = 0; channel < frame.Length; channel++)
        {
            for (var i = 0; i < length; i++)
            {
                block[i] = _window[i] * _recent[(_frames + i) % length][channel];
            }

            Fourier.Forward(block, FourierOptions.NoScaling);
            for (var bin = 0; bin < Bins.Length; bin++)
            {
                snapshots[bin][channel] = block[(Bins[bin].Index + length) % length];
            }
        }

        for (var bin = 0; bin < Bins.Length; bin++)
        {
            Bins[bin].Sum.Add(snapshots[bin]);
        }
    }
}
