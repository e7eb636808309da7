using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Plots;

namespace Beamformer.Host.Inspection;

internal sealed class PatternInspector : IInspector
{
    public string Kind => "a far-field pattern";

    public bool Recognises(InspectedFile file) => PatternFile.Recognises(file.Text);

    public Findings Inspect(InspectedFile file)
    {
        var pattern = PatternFile.Parse(file.Text, file.Path);
        var blocks = pattern.Rows.Blocks;
        var points = blocks.SelectMany(block => block.Points);
        var peak = points.MaxBy(point => point.Magnitude);
        var extentBetaA = pattern.Unfitness is null ? pattern.ToPattern().Blend(blocks[0].FrequencyHz ?? 0)[0].Grid.ExtentBetaA : 0;
        return new Findings(
            [
                ("Format", $"far-field pattern, {pattern.Rows.Format}"),
                ("Frequencies", Wording.Frequencies([.. blocks.Select(block => block.FrequencyHz).OfType<double>()])),
                ("Points", $"{pattern.Rows.Count}"),
                ("Theta", Wording.Range(points.Select(point => point.ThetaDeg), "°")),
                ("Phi", Wording.Range(points.Select(point => point.PhiDeg), "°")),
                ("Largest field", $"{peak.Magnitude:G5} at θ {peak.ThetaDeg:0.###}°, φ {peak.PhiDeg:0.###}°"),
                ("Element pattern", pattern.Unfitness is { } reason ? $"no: {reason.Message}" : "yes"),
            ],
            [
                .. pattern.Warnings,
                .. BeamWarnings
                    .ForElementPattern(extentBetaA)
                    .Select(warning => $"{warning} This does not apply to a set of embedded patterns."),
            ],
            "frequencyHz,thetaDeg,phiDeg,eThetaRe,eThetaIm,ePhiRe,ePhiIm",
            blocks.SelectMany(block =>
                block.Points.Select(point =>
                    new[]
                    {
                        block.FrequencyHz ?? double.NaN,
                        point.ThetaDeg,
                        point.PhiDeg,
                        point.ETheta.Real,
                        point.ETheta.Imaginary,
                        point.EPhi.Real,
                        point.EPhi.Imaginary,
                    }
                )
            ),
            () => FilePlots.Pattern(pattern, Path.GetFileName(file.Path))
        );
    }
}
