using System.Numerics;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments;

/// <summary>
/// An instrument that measures the path between the array and a probe. Making one checks its URL, and touches nothing. It takes one call
/// at a time, and after a failure can only be closed.
/// </summary>
internal abstract class Receiver(InstrumentUrl url) : IAsyncDisposable
{
    // Some instruments answer with six digits.
    private const double FrequencyTolerance = 1e-5;

    private static readonly TimeSpan RestoreLimit = TimeSpan.FromSeconds(10);

    private string[] _warnings = [];

    public string Identity { get; protected set; } = "";

    /// <summary>If not, a reading is the real amplitude √mW.</summary>
    public abstract bool MeasuresPhase { get; }

    /// <summary>What could not be set, confirmed or put back. Any thread may read it.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    protected InstrumentUrl Url => url;

    protected TimeSpan Timeout { get; } = url.Timeout(5000);

    /// <summary>Sets all that a reading depends on.</summary>
    public abstract Task ConnectAsync(CancellationToken cancellation);

    /// <summary>Fails if the instrument ends up at another frequency, as one does without an error beyond its range.</summary>
    public async Task TuneAsync(double frequencyHz, CancellationToken cancellation)
    {
        if (await SetFrequencyAsync(frequencyHz, cancellation) is not { } actualHz)
        {
            Warn("it does not tell its frequency, so check on its screen that it followed");
        }
        else if (!(Math.Abs(actualHz - frequencyHz) <= FrequencyTolerance * frequencyHz))
        {
            throw Failure(
                $"it was tuned to {FrequencyText.Format(frequencyHz)}, but is at {FrequencyText.Format(actualHz)}; "
                    + "the frequency may be beyond its range"
            );
        }
    }

    /// <summary>Takes a new sweep, which starts after the call does.</summary>
    public abstract Task<Complex> ReadAsync(CancellationToken cancellation);

    /// <summary>Puts the instrument's settings back, and closes it. A failure to do so becomes a warning.</summary>
    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(RestoreLimit);
        try
        {
            await RestoreAsync(limit.Token);
        }
        catch (Exception error) when (error is InstrumentException or OperationCanceledException)
        {
            Warn("it stopped answering, so its settings were not put back");
        }
        finally
        {
            Close();
        }
    }

    /// <summary>Gives the frequency that the instrument then reports, or null if it cannot be asked.</summary>
    protected abstract Task<double?> SetFrequencyAsync(double frequencyHz, CancellationToken cancellation);

    /// <summary>It may be called after any failure, even of <see cref="ConnectAsync"/>.</summary>
    protected abstract Task RestoreAsync(CancellationToken cancellation);

    protected abstract void Close();

    protected void Warn(string problem) => _warnings = [.. _warnings.Union([$"{url.Name}: {problem}."])];

    protected InstrumentException Failure(string cause) => new($"{url.Name}: {cause}.");
}
