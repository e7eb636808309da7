using Beamformer.Dsp;
using Beamformer.Dsp.Design;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Views;

namespace Beamformer.Host.Operations;

/// <summary>With no <paramref name="Configuration"/>, which is the text of a file, the service's own array is assessed.</summary>
internal sealed record AssessRequest(string? Configuration = null, AssessmentSettings? Settings = null);

/// <summary>The design or assessment that is being worked out, if there is one.</summary>
internal sealed record DesignStatus(bool Running, string? Stage = null, double? Fraction = null);

/// <summary>
/// Designs and assesses arrays, and never touches the live one. Jobs take turns, so one thread of the analysis lane always stays free for
/// the live beam's views.
/// </summary>
internal sealed class DesignOperations(LiveSetup live, SolverQueue queue) : IDisposable
{
    private const int MaxElements = 20_000;
    private const int MaxJobs = 8;

    private readonly SemaphoreSlim _turn = new(1);
    private int _jobs;
    private volatile DesignProgress? _progress;

    public DesignStatus Status => _progress is { } progress ? new(true, progress.Stage, Math.Round(progress.Fraction, 3)) : new(false);

    public Task<DesignReport> DesignAsync(Caller caller, DesignWish wish) =>
        InTurnAsync(caller, cancellation => DesignReport.Of(ArrayDesigner.Design(wish, Report, cancellation)));

    public Task<AssessmentReport> AssessAsync(Caller caller, AssessRequest request) => InTurnAsync(caller, cancellation =>
        {
            var setup = request.Configuration is { } text ? ArraySetup.Parse(text, "configuration", folder: null) : live.Current;
            Require.That(
                setup.Array.Count <= MaxElements,
                "",
                $"the array has {setup.Array.Count} elements, and the service assesses up to {MaxElements}; use beamformer assess."
            );
            return AssessmentReport.Of(setup, request.Settings ?? new AssessmentSettings(), Report, cancellation);
        });

    public void Dispose() => _turn.Dispose();

    private void Report(DesignProgress progress) => _progress = progress;

    private async Task<T> InTurnAsync<T>(Caller caller, Func<CancellationToken, T> work)
    {
        try
        {
            if (Interlocked.Increment(ref _jobs) > MaxJobs)
            {
                throw new BusyException($"{MaxJobs} designs and assessments are under way already; try again when one has ended.");
            }

            await AwaitTurnAsync(caller);
            try
            {
                Report(new DesignProgress("Starting", 0));
                return await queue.RunForAsync(caller, Lane.Analysis, work);
            }
            finally
            {
                _progress = null;
                _turn.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _jobs);
        }
    }

    private async Task AwaitTurnAsync(Caller caller)
    {
        try
        {
            await _turn.WaitAsync(caller.Left);
        }
        catch (OperationCanceledException)
        {
            throw new ConflictException("The client left before its turn came.");
        }
    }
}
