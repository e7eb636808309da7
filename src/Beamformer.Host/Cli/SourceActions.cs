using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

/// <summary>The options that turn located directions into a beam or into nulls on the running service.</summary>
internal sealed class SourceActions
{
    // A null this near a source was put there by an earlier run, and gives way to the new one.
    private const double SameNullDeg = 1;

    private readonly Option<bool> _steer = new("--steer") { Description = "Point the running service's beam at the strongest source." };
    private readonly Option<bool> _null = new("--null")
    {
        Description = "Add a null on each source to the running service's beam, unless the array is safe.",
    };

    public SourceActions(Command command)
    {
        command.Options.Add(_steer);
        command.Options.Add(_null);
        command.Options.Add(Url);
    }

    public Option<string> Url { get; } =
        Verb.Text("--url", "URL", $"The service. By default $BEAMFORMER_URL, or else {ServiceAddress.DefaultUrl}.");

    /// <summary>To be called before the search, which may be long.</summary>
    public void Validate(ParseResult parsed) =>
        Require.That(
            !(parsed.GetValue(_steer) && parsed.GetValue(_null)),
            _null.Name,
            "it would cancel the beam of --steer; give one of the two."
        );

    /// <summary>
    /// Does what the options ask, if anything. The directions come strongest first. With <paramref name="resumes"/>, the search itself made
    /// the array safe.
    /// </summary>
    public async Task ApplyAsync(
        ParseResult parsed,
        IReadOnlyList<Direction> directions,
        double frequencyHz,
        Terminal terminal,
        Polarization? polarization = null,
        bool resumes = false
    )
    {
        var steers = parsed.GetValue(_steer);
        if (!steers && !parsed.GetValue(_null))
        {
            return;
        }

        Require.That(directions.Count > 0, steers ? _steer.Name : _null.Name, "no source was found, so the beam is unchanged.");
        using var client = new ServiceClient(parsed.GetValue(Url));
        var command = steers
            ? new BeamCommand
            {
                FrequencyHz = frequencyHz,
                Polarization = polarization,
                Beams = [new Beam { ThetaDeg = directions[0].ThetaDeg, PhiDeg = directions[0].PhiDeg }],
            }
            : WithNulls(await client.SendAsync<BeamCommand>(HttpMethod.Get, "beam"), directions);
        if (Math.Abs(command.FrequencyHz - frequencyHz) > 1e-3 * frequencyHz)
        {
            terminal.Warn([
                $"The nulls are made at the beam's {FrequencyText.Format(command.FrequencyHz)}, but the sources were found at {FrequencyText.Format(frequencyHz)}.",
            ]);
        }

        var latched = await client.SendAsync<LatchedResponse>(HttpMethod.Put, steers || resumes ? "beam" : "beam?ifActive=true", command);
        terminal.Warn(latched.Warnings);
        await terminal.Error.WriteLineAsync($"Latched as frame {latched.Sequence}.");
    }

    private static BeamCommand WithNulls(BeamCommand command, IReadOnlyList<Direction> directions)
    {
        bool IsReplaced(PatternNull old) =>
            old is { ThetaDeg: { } thetaDeg, PhiDeg: { } phiDeg, WidthDeg: null, BandwidthHz: null }
            && directions.Any(direction => direction.AngleToDeg(Direction.FromAngles(thetaDeg, phiDeg)) < SameNullDeg);

        var added = directions.Select(direction => new PatternNull { ThetaDeg = direction.ThetaDeg, PhiDeg = direction.PhiDeg });
        return command with { Nulls = [.. (command.Nulls ?? []).Where(old => !IsReplaced(old)), .. added] };
    }
}
