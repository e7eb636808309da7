using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <summary>A beam's weights and codes as CSV, and with an S-matrix, its active reflections.</summary>
internal static class WeightsTable
{
    public static void Write(TextWriter writer, BeamSolution beam)
    {
        var reflections = beam.ActiveReflections();
        var header = "element,re,im,phaseCode,attenuationCode" + (reflections.Length == 0 ? "" : ",activeReflectionRe,activeReflectionIm");
        Csv.Write(writer, header, Enumerable.Range(0, beam.Codes.Length).Select(RowOf));

        double[] RowOf(int element)
        {
            var weight = beam.Weights[element];
            var codes = beam.Codes[element];
            double[] row = [element, weight.Real, weight.Imaginary, codes.PhaseCode, codes.AttenuationCode];
            return reflections.Length == 0 ? row : [.. row, reflections[element].Real, reflections[element].Imaginary];
        }
    }
}
