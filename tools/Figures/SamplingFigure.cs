using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Modes;
using ScottPlot;

namespace Figures;

/// <summary>Fig. 4: a real array follows the continuous sphere until its spacing passes λ/2.</summary>
internal static class SamplingFigure
{
    public static void Draw(string path)
    {
        var radiiWavelengths = Chart.Steps(0.05, 6, 120);
        var amplitude = Chart.Panel("Mode (3, 2), raised-cosine elements", "a/λ", "RMS of D over RMS of Y");
        var error = Chart.Panel("Error against the continuous sphere", "a/λ", "error (dB)");
        foreach (var subdivisions in (int[])[9, 5])
        {
            var array = new AntennaArray(subdivisions, 1);
            var name = $"N = {array.Count}";
            var driven = new DrivenMode(array, 3, 2);
            ModeRadiation At(double radius) => driven.At(radius * Paper.OneMetreHz);
            var modes = radiiWavelengths.Select(At).ToArray();
            amplitude.Curve(name, radiiWavelengths, modes.Select(mode => mode.Amplitude));
            error.Curve(name, radiiWavelengths, modes.Select(mode => mode.ErrorDb));
            Console.WriteLine($"Fig. 4  {name}: error {At(1).ErrorDb:0.0}, {At(2).ErrorDb:0.0}, {At(4).ErrorDb:0.0} dB at a/λ = 1, 2, 4");
        }

        var continuous = radiiWavelengths.Select(radius => ElementPattern.RaisedCosine.ModeStrengths(Math.Tau * radius, 3)[3].Magnitude);
        amplitude.Curve("continuous", radiiWavelengths, continuous, dashed: true);
        amplitude.Axes.SetLimits(0, 6, 0, 0.3);
        amplitude.ShowLegend(Alignment.UpperRight);
        error.Axes.SetLimits(0, 6, -80, 20);
        error.ShowLegend(Alignment.LowerRight);
        Chart.Save(path, amplitude, error);
    }
}
