using Beamformer.Dsp;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>
/// Changes which elements are disabled, the calibration or the standing nulls: it stores the change, mutes what is now disabled, and only
/// then solves the live beam again. It turns nothing on, so a caller that "safe" has made void still gets its change.
/// </summary>
internal sealed class SetupChanges(
    ArrayController controller,
    LiveSetup live,
    SolverQueue queue,
    SafeCounter safes,
    BeamOperations beams,
    Journal journal
) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private volatile Latched? _madeSafe;

    /// <summary>Why a change made the array safe, until the next frame.</summary>
    public IReadOnlyList<string> WarningsAt(long sequence) => _madeSafe is { } notice && notice.Sequence == sequence ? notice.Warnings : [];

    /// <summary>
    /// <paramref name="store"/> writes the change and returns the new setup. If it throws, nothing has changed. Gives warnings.
    /// </summary>
    public async Task<IReadOnlyList<string>> ApplyAsync(Caller caller, Func<ArraySetup, ArraySetup> store)
    {
        var held = await StoreAndMuteAsync(caller, store);
        return held.Snapshot.IsActive ? await RefitAsync(caller, held) : [];
    }

    /// <summary>As <see cref="ApplyAsync"/>, for a change of the standing nulls alone. A frame that is no beam stays as it is.</summary>
    public async Task<IReadOnlyList<string>> ApplyToNullsAsync(Caller caller, Func<ArraySetup, ArraySetup> store)
    {
        var held = await StoreAndMuteAsync(caller, store);
        return held.Snapshot switch
        {
            { IsActive: false } or { Hardware.IsBlank: true } => [],
            { HoldsBeam: false } => ["Bare codes or weights are latched, and stay as they are. Only beams get the standing nulls."],
            _ => await RefitAsync(caller, held),
        };
    }

    public void Dispose() => _turn.Dispose();

    private async Task<IReadOnlyList<string>> RefitAsync(Caller caller, Held held)
    {
        try
        {
            var command = held.Snapshot.LatchedCommand
                ?? throw new InvalidInputException("", "no beam was latched, only bare weights or codes.");
            var refitted = await beams.RefitAsync(held.Refitter, command, held.Snapshot.Hardware.Sequence);
            return refitted?.Warnings ?? [];
        }
        catch (Exception error) when (error is InvalidInputException or BusyException)
        {
            string[] warnings = [$"The array has been made safe, since what it held cannot be solved again: {error.Message}"];
            _madeSafe = new Latched(await beams.GoSafeAsync(caller), warnings);
            return warnings;
        }
        catch (ConflictException)
        {
            // Someone has gone safe or begun to measure since, so that beam is gone.
            return [];
        }
    }

    private async Task<Held> StoreAndMuteAsync(Caller caller, Func<ArraySetup, ArraySetup> store)
    {
        await _turn.WaitAsync();
        try
        {
            await controller.RunAsync(latch => latch.BeginSetupChange());
            var before = live.Current;
            var next = await StoreAsync(() => store(before));
            return await controller.RunAsync(latch =>
            {
                journal.Record(caller.Source, JournalText.OfChange(before, next));
                latch.EndSetupChange(next);

                // The refit is for the beam that is on now, whoever keyed it, and goes on if this client leaves.
                return new Held(latch.Snapshot, safes.Stamp(caller.Source));
            });
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<ArraySetup> StoreAsync(Func<ArraySetup> store)
    {
        try
        {
            return await queue.UseFilesAsync(store);
        }
        catch
        {
            await controller.RunAsync(latch => latch.EndSetupChange(null));
            throw;
        }
    }

    private sealed record Held(ArraySnapshot Snapshot, Caller Refitter);
}
