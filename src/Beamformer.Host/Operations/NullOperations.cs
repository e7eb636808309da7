using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Keeping and removing the standing nulls, which every beam gets. Neither turns a beam on.</summary>
internal sealed class NullOperations(SetupChanges changes, ArrayController controller, LiveSetup live, SolverQueue queue, UnitFolder folder)
{
    public IReadOnlyList<PatternNull> Standing => live.Current.StandingNulls;

    public PatternNull Get(string name) => Named(live.Current, name);

    /// <summary>Adds a null, or replaces the one of that name. One that the live beam cannot take is refused. Gives warnings.</summary>
    public async Task<IReadOnlyList<string>> KeepAsync(Caller caller, string name, PatternNull wanted)
    {
        StandingNullRules.CheckName(name, nameof(name));

        // It must be valid for a command at any frequency of the band.
        StandingNullRules.CheckNull(wanted, maxBandwidthHz: live.Current.File.Band.MinHz);
        var kept = wanted with { Standing = name };
        await queue.RunForAsync(caller, Lane.Planning, cancellation => Try(controller.Snapshot, kept, cancellation));
        return await changes.ApplyToNullsAsync(caller, setup => Stored(With(setup, kept)));
    }

    /// <summary>Gives warnings.</summary>
    public Task<IReadOnlyList<string>> RemoveAsync(Caller caller, string name) =>
        changes.ApplyToNullsAsync(caller, setup => Stored(setup.WithStanding([.. setup.StandingNulls.Except([Named(setup, name)])])));

    private static PatternNull Named(ArraySetup setup, string name) =>
        setup.StandingNulls.FirstOrDefault(standing => standing.Standing == name)
        ?? throw new NotFoundException($"There is no standing null named {Spelling.Quoted(name)}.");

    private static ArraySetup With(ArraySetup setup, PatternNull kept)
    {
        var isNew = setup.StandingNulls.All(standing => standing.Standing != kept.Standing);
        PatternNull[] nulls = isNew
            ? [.. setup.StandingNulls, kept]
            : [.. setup.StandingNulls.Select(standing => standing.Standing == kept.Standing ? kept : standing)];
        StandingNullRules.CheckCount(nulls.Length);
        return setup.WithStanding(nulls);
    }

    private static void RequireFitsLiveBeam(ArraySetup next, BeamCommand command, CancellationToken cancellation)
    {
        try
        {
            next.Solver.SolveCancellably(next.WithStandingNulls(command), cancellation);
        }
        catch (InvalidInputException error)
        {
            throw new ConflictException($"The null was not kept, since the beam that is on cannot take it: {error.Problem}");
        }
    }

    /// <summary>Tries the easiest beam: away from the new null, and at the frequency where sectors take least of the array's freedom.</summary>
    private static void RequireRoom(ArraySetup next, PatternNull kept, CancellationToken cancellation)
    {
        var towards = Aim.Of(kept).ToDirection(next.Array.Mounting);
        var away = new Beam
        {
            Kind = BeamKind.MaxGain,
            ThetaDeg = 180 - towards.ThetaDeg,
            PhiDeg = towards.PhiDeg + 180,
        };
        var command = new BeamCommand
        {
            FrequencyHz = next.File.Band.MinHz,
            Beams = [away],
            Nulls = next.StandingNulls,
        };
        try
        {
            next.Solver.SolveCancellably(command, cancellation);
        }
        catch (InvalidInputException error) when (error is { Place: "nulls", Obstacle: null })
        {
            throw new InvalidInputException("", $"The null was not kept, since it would leave no room for a beam: {error.Problem}");
        }
        catch (InvalidInputException)
        {
            // Something is in the way of this one beam, which says nothing about others.
        }
    }

    /// <summary>Gives the array with the null, or throws if that would cost the beam that is on, or every beam.</summary>
    private static ArraySetup Try(ArraySnapshot snapshot, PatternNull kept, CancellationToken cancellation)
    {
        snapshot.RequireNotMeasuring();
        var next = With(snapshot.Setup, kept);
        if (snapshot is { IsActive: true, IsScanning: false, Hardware.IsBlank: false, LatchedCommand: { } command })
        {
            RequireFitsLiveBeam(next, command, cancellation);
        }
        else
        {
            RequireRoom(next, kept, cancellation);
        }

        return next;
    }

    private ArraySetup Stored(ArraySetup next)
    {
        folder.Write(NullStore.Recording(next));
        return next;
    }
}
