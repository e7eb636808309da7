using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>Towards the peak of the beam without errors, and outside its main lobe.</summary>
internal sealed record Verdict(double DirectivityDbi, double? SidelobeDb);

/// <summary>Judges disturbed copies of one beam against that beam's own peak and main lobe, as a mask on a range would.</summary>
internal sealed class BeamJudge
{
    private readonly FarField _field;
    private readonly Polarization _polarization;
    private readonly Direction[] _outside;

    public BeamJudge(BeamSolution solution)
    {
        _field = solution.Field();
        _polarization = solution.Command.Polarization ?? default;
        Figures = _field.Figures(solution.Aims);

        var lobeGrid = LobeGrid.For(_field.Array, _field.FrequencyHz);
        var lobes = new LobeMap(_field.Sample(lobeGrid.ThetaSteps));
        var peakPower = _field.PowerAt(Figures.Peak);
        lobes.MarkMainLobe(Figures.Peak, peakPower);
        foreach (var aim in solution.Aims.Length > 1 ? solution.Aims : [])
        {
            lobes.MarkMainLobe(aim, _field.PowerAt(aim));
        }

        if (solution.Aims.IsEmpty)
        {
            lobes.MarkAllAboveHalf(peakPower);
        }

        _outside = [.. lobeGrid.Points.Where(point => !lobes.IsInMainLobe(point.Cell)).Select(point => point.Direction)];
    }

    /// <summary>Of the codes, with no errors.</summary>
    public BeamFigures Figures { get; }

    /// <summary>The products of an element's field and its drive that one verdict takes.</summary>
    public double WorkPerVerdict => (double)_outside.Length * _field.Array.Count;

    public Verdict[] Judge(IEnumerable<Complex[]> drives, int count, Stage stage)
    {
        var setsPerBatch = Math.Max(1, FieldBatch.MaxDrives / _field.Array.Count);
        var batches = (count + setsPerBatch - 1) / setsPerBatch;
        return
        [
            .. drives
                .Cancellable(stage.Cancellation)
                .Chunk(setsPerBatch)
                .SelectMany((sets, index) => Judge(sets, stage.Step(index, batches))),
        ];
    }

    private IEnumerable<Verdict> Judge(Complex[][] sets, Stage stage)
    {
        var batch = new FieldBatch(_field.Array, _field.FrequencyHz, _polarization);
        foreach (var drives in sets.Cancellable(stage.Cancellation))
        {
            batch.Add(drives);
        }

        var means = batch.MeanPowers(stage.Part(0, 0.25));
        var sidelobes = batch.HighestPowers(_outside, stage.Part(0.25, 1));
        return batch
            .Powers(Figures.Peak)
            .Select(
                (peak, set) =>
                    new Verdict(Levels.RatioDb(peak, means[set]), _outside.Length == 0 ? null : -Levels.RatioDb(peak, sidelobes[set]))
            );
    }
}
