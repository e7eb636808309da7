using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using MathNet.Numerics.Distributions;

namespace Beamformer.Dsp.Design;

/// <summary>The Monte Carlo: arrays whose channels have errors that the solver knows nothing of, all given the same codes.</summary>
internal sealed class ErrorTrials(BeamSolver solver, AssessmentSettings settings, int trials)
{
    /// <summary>Holds each array's beam against the limits. Its nulls are those of <paramref name="nulled"/>, if there is one.</summary>
    public YieldEstimate Run(BeamSolution solution, BeamJudge judge, BitCost withoutErrors, BeamSolution? nulled, Stage stage)
    {
        var drives = solver.DrivesOf(solution.Codes, solution.Command.FrequencyHz);
        var verdicts = judge.Judge(Draws().Select(errors => Disturbed(drives, errors)), trials, stage.Part(0, 0.8));
        double LossDb(Verdict verdict) => Levels.Rounded(withoutErrors.DirectivityDbi - verdict.DirectivityDbi);

        var passes = verdicts.Count(verdict => LossDb(verdict) <= settings.LossLimitDb && !(verdict.SidelobeDb > settings.SidelobeLimitDb));
        double[] sidelobesDb = [.. verdicts.Select(verdict => verdict.SidelobeDb).OfType<double>()];

        // With one pass and one failure added, a yield of 0 or 100 % does not claim to be certain.
        var share = (passes + 1.0) / (trials + 2);
        return new YieldEstimate
        {
            PhaseErrorDeg = settings.PhaseErrorDeg,
            GainErrorDb = settings.GainErrorDb,
            DeadPercent = settings.DeadPercent,
            YieldPercent = Levels.Rounded(100.0 * passes / trials),
            StandardErrorPercent = Levels.Rounded(100 * Math.Sqrt(share * (1 - share) / trials)),
            LossDb = Levels.Percentile(verdicts.Select(LossDb), 50),
            LossP90Db = Levels.Percentile(verdicts.Select(LossDb), 90),
            SidelobePercentilesDb =
                sidelobesDb.Length == 0 ? [] : [.. Enumerable.Range(0, 101).Select(percent => Levels.Percentile(sidelobesDb, percent))],
            Nulls = nulled is null ? [] : NullsOf(nulled, judge.Figures.Peak, stage.Part(0.8, 1)),
        };
    }

    private static Complex[] Disturbed(Complex[] drives, Complex[] errors) => [.. drives.Zip(errors, Complex.Multiply)];

    /// <summary>The same at every call. The share of dead elements changes no other error, so two shares can be compared closely.</summary>
    private IEnumerable<Complex[]> Draws()
    {
        var random = new Random(settings.Seed);
        Complex Draw()
        {
            var gainDb = Normal.Sample(random, 0, settings.GainErrorDb);
            var phaseDeg = Normal.Sample(random, 0, settings.PhaseErrorDeg);
            var isDead = 100 * random.NextDouble() < settings.DeadPercent;
            return isDead ? 0 : Units.Phasor(gainDb, phaseDeg);
        }

        for (var trial = 0; trial < trials; trial++)
        {
            yield return [.. Enumerable.Range(0, solver.Array.Count).Select(_ => Draw())];
        }
    }

    private NullEstimate[] NullsOf(BeamSolution nulled, Direction peak, Stage stage)
    {
        var drivesByHz = new Dictionary<double, Complex[]>();
        Complex[] DrivesAt(double frequencyHz) =>
            drivesByHz.TryGetValue(frequencyHz, out var known)
                ? known
                : drivesByHz[frequencyHz] = solver.DrivesOf(nulled.Codes, frequencyHz);

        var byTrial = new List<double[]>();
        foreach (var errors in Draws())
        {
            stage.Reached((double)byTrial.Count / trials);
            var depthsDb = nulled.NullDepthsDb(peak, frequencyHz => nulled.FieldOf(Disturbed(DrivesAt(frequencyHz), errors), frequencyHz));

            // An array that radiates nothing towards the peak has no null.
            byTrial.Add(Array.ConvertAll(depthsDb, depthDb => double.IsFinite(depthDb) ? depthDb : 0));
        }

        var modelDb = nulled.NullDepthsDb(peak);
        return
        [
            .. from wanted in nulled.Command.Nulls!.Index()
            let direction = Aim.Of(wanted.Item).ToDirection(solver.Array.Mounting)
            let depthsDb = byTrial.Select(depths => depths[wanted.Index])
            select new NullEstimate
            {
                ThetaDeg = Levels.Rounded(direction.ThetaDeg),
                PhiDeg = Levels.Rounded(direction.PhiDeg),
                ModelDepthDb = Levels.Rounded(modelDb[wanted.Index]),
                DepthDb = Levels.Percentile(depthsDb, 50),
                DepthP90Db = Levels.Percentile(depthsDb, 90),
            },
        ];
    }
}
