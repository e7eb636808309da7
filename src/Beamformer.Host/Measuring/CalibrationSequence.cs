using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>Calibration runs, one after another. The array stays reserved in between, so a "safe" at any moment ends them all.</summary>
internal sealed class CalibrationSequence : IMeasurement
{
    public const int MaxRuns = 64;

    private readonly CalibrationMeasurement[] _runs;

    public CalibrationSequence(CalibrationMeasurement[] runs, bool canMoveProbe)
    {
        Require.That(runs.DistinctBy(run => run.Id).Count() == runs.Length, "", "a run is resumed twice; give each once.");
        Require.That(
            canMoveProbe || runs.All(run => run.Probe == runs[0].Probe),
            "",
            "nothing can move the probe between these positions; give a positioner, or measure one position at a time."
        );
        _runs = runs;
    }

    public string Kind => _runs[0].Kind;

    public int Total => _runs.Sum(run => run.Total);

    public int AlreadyDone => _runs.Sum(run => run.AlreadyDone);

    public bool NeedsPhase => _runs.Any(run => run.NeedsPhase);

    public IEnumerable<SignalPath> UnshapedPaths => _runs.SelectMany(run => run.UnshapedPaths);

    public MeasurementReport Describe(MeasurementReport report)
    {
        string[] begun = [.. _runs.Where(run => run.HasFile).Select(run => run.Id)];
        return report with { Run = begun.LastOrDefault(_runs[0].Id), Runs = begun };
    }

    public IReadOnlyList<string> FitTo(Reach reach) =>
        [.. _runs.SelectMany((run, index) => InvalidInputException.Within($"sequence[{index}]", () => run.FitTo(reach)))];

    public async Task RunAsync(Bench bench)
    {
        foreach (var (index, run) in _runs.Index())
        {
            if (index > 0)
            {
                // Nothing radiates while the probe travels.
                await bench.RestAsync();
            }

            await run.RunAsync(bench);
        }
    }
}
