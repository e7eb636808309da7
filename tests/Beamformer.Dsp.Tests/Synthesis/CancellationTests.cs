using System.Collections;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

public class CancellationTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly BeamCommand Plain = Command(2e9, Pencil(5));
    private static readonly AntennaArray Damaged = LabArray.WithDisabled([3, 40]);
    private static readonly AntennaArray Squashed = new([.. LabArray.PositionsM.Select(at => at with { Z = 0.8 * at.Z })]);

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 0.75)]
    [InlineData(false, 0)]
    [InlineData(false, 0.5)]
    [InlineData(false, 0.9)]
    public void A_cancelled_factorisation_ends_its_progress_and_is_not_kept(bool isSphere, double cancelAtFraction)
    {
        var solver = new BeamSolver(isSphere ? Damaged : Squashed);
        using var source = new CancellationTokenSource();
        var fractions = new List<double>();
        solver.Fitting += (_, progress) =>
        {
            fractions.Add(progress.Fraction);
            if (progress.Fraction >= cancelAtFraction)
            {
                source.Cancel();
            }
        };

        Assert.Throws<OperationCanceledException>(() => solver.SolveCancellably(Plain, source.Token));
        Assert.Equal(1, fractions[^1]);
        Assert.Single(fractions, fraction => fraction >= cancelAtFraction && fraction < 1);

        Assert.Equal<ChannelCodes>(solver.Array.Solve(Plain).Codes, solver.Solve(Plain).Codes);
        Assert.Equal(2, fractions.Count(fraction => fraction == 1));
    }

    [Fact]
    public void A_held_range_stops_before_its_next_factorisation()
    {
        var solver = new BeamSolver(Damaged);
        using var source = new CancellationTokenSource();
        var frequenciesHz = new HashSet<double>();
        solver.Fitting += (_, progress) =>
        {
            frequenciesHz.Add(progress.FrequencyHz);
            if (progress.Fraction == 1 && frequenciesHz.Count == 2)
            {
                source.Cancel();
            }
        };

        var held = Plain with { HoldLevel = new FrequencyBand(1.7e9, 2.2e9) };
        Assert.Throws<OperationCanceledException>(() => solver.SolveCancellably(held, source.Token));
        Assert.Equal(2, frequenciesHz.Count);
    }

    [Fact]
    public async Task Waiting_for_a_fit_is_cancelled_by_the_waiter_and_not_by_the_thread_that_makes_it()
    {
        var solver = new BeamSolver(Damaged);
        using var ofMaker = new CancellationTokenSource();
        using var ofWaiter = new CancellationTokenSource();
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        solver.Fitting += (_, _) =>
        {
            begun.TrySetResult();
            ofMaker.Token.WaitHandle.WaitOne(2 * Patience);
        };

        var maker = OnOwnThread(() => solver.SolveCancellably(Plain, ofMaker.Token));
        await begun.Task.WaitAsync(Patience, TestContext.Current.CancellationToken);
        var patient = OnOwnThread(() => solver.Solve(Plain));
        await ofWaiter.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            OnOwnThread(() => solver.Fits.For(new Fitting.FitKey(2e9, 0, Fitting.FieldFit.Regularisation), ofWaiter.Token))
        );

        await ofMaker.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => maker);
        Assert.Equal<ChannelCodes>(Damaged.Solve(Plain).Codes, (await patient).Codes);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void A_steerer_gives_the_right_codes_wherever_it_was_cancelled(bool isGeneral, bool isHeld)
    {
        var solver = new BeamSolver(isGeneral ? Damaged : LabArray);
        var before = Command(2e9, Pencil(2), Mode(1, 1), Pencil(3)) with { HoldLevel = isHeld ? new FrequencyBand(1.7e9, 2.2e9) : null };
        var after = before with { Beams = [Pencil(5), Mode(4, -2), before.Beams[2]] };
        var codes = new ChannelCodes[LabArray.Count];
        foreach (var returns in new[] { false, true })
        {
            var cancelled = 0;
            for (var reads = 1; reads < 60; reads++)
            {
                using var source = new CancellationTokenSource();
                var steerer = solver.CreateSteerer();
                steerer.Steer(before, codes);
                steerer.Cancellation = source.Token;
                var tripping = after with { Beams = new Tripwire<Beam>(after.Beams, reads, source) };
                if (Record.Exception(() => steerer.Steer(tripping, codes)) is { } error)
                {
                    Assert.IsType<OperationCanceledException>(error);
                    cancelled++;
                }

                steerer.Cancellation = CancellationToken.None;
                steerer.Steer(returns ? before : tripping, codes);
                Assert.Equal(solver.Solve(returns ? before : after).Codes, codes);
            }

            Assert.InRange(cancelled, 10, 58);
        }
    }

    [Fact]
    public void Nulls_and_codes_are_not_worked_out_after_a_cancellation()
    {
        using var source = new CancellationTokenSource();
        var shifter = new StateTable(256, (state, _) =>
        {
            source.Cancel();
            return Complex.FromPolarCoordinates(1, -Math.Tau * state / 256);
        });
        var solver = new BeamSolver(LabArray, Enumerable.Repeat(IdealChannel(256) with { Phase = shifter }, LabArray.Count));
        var command = Plain with { Nulls = [new PatternNull { ThetaDeg = 130 }] };
        Assert.Throws<OperationCanceledException>(() => solver.SolveCancellably(command, source.Token));
    }

    [Fact]
    public void A_solution_and_its_solver_outlive_the_token()
    {
        var solver = new BeamSolver(LabArray);
        using var source = new CancellationTokenSource();
        var solution = solver.SolveCancellably(Plain, source.Token);
        source.Cancel();

        Assert.Throws<OperationCanceledException>(() => solver.SolveCancellably(Plain, source.Token));
        Assert.Equal<Complex>(solver.Solve(Plain).Weights, solution.Weights);
    }

    [Theory]
    [InlineData(CalibrationMethod.Coherent)]
    [InlineData(CalibrationMethod.PowerOnly)]
    public void Calibration_stops_once_it_is_under_way(CalibrationMethod method)
    {
        using var source = new CancellationTokenSource();
        var settings = new CalibrationSettings
        {
            Probe = new ProbePosition(55, 45),
            FrequenciesHz = [2e9],
            Method = method,
        };
        var plan = new CalibrationPlan(new BeamSolver(LabArray), settings);
        var readings = new Tripwire<Complex>([.. Enumerable.Range(1, plan.Count).Select(value => new Complex(value, 0))], 1, source);
        Assert.Throws<OperationCanceledException>(() => Calibrator.SolveCancellably([(plan, readings)], source.Token));
    }

    [Fact]
    public void Other_codes_change_the_field_and_nothing_else()
    {
        var solver = new BeamSolver(LabArray);
        var solution = solver.Solve(Plain with { HoldLevel = new FrequencyBand(1.7e9, 2.2e9) });
        var codes = solution.Codes.SetItem(7, solver.Channels[7].SafeCodes);
        var muted = solution.WithCodes(codes);

        Assert.Equal(codes, muted.Codes);
        Assert.Equal(solution.FieldOf(solver.DrivesOf(codes, 2e9), 2e9).At(solution.Aims[0]), muted.Field().At(solution.Aims[0]));
        Assert.Equal(
            (solution.Command, solution.Beams, solution.Aims, solution.Weights, solution.FullDriveWeight, solution.Warnings),
            (muted.Command, muted.Beams, muted.Aims, muted.Weights, muted.FullDriveWeight, muted.Warnings)
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => solution.WithCodes(codes.RemoveAt(0)));
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(Patience);

    /// <summary>Cancels when its items have been read a number of times, which picks a point inside the work without a clock.</summary>
    private sealed class Tripwire<T>(IReadOnlyList<T> items, int reads, CancellationTokenSource source) : IReadOnlyList<T>
    {
        private int _readsLeft = reads;

        public int Count => items.Count;

        public T this[int index]
        {
            get
            {
                if (--_readsLeft == 0)
                {
                    source.Cancel();
                }

                return items[index];
            }
        }

        public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
