using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Cli;

internal sealed class WalkCommand : ClientVerb
{
    private readonly Option<string> _elements;
    private readonly Option<string> _dwell;
    private readonly Option<string> _phaseCode;
    private readonly Option<string> _path;

    public WalkCommand()
        : base(
            "walk",
            "Light one element at a time, to find wiring mistakes. It always ends safe.",
            "walk --dwell-ms 500",
            "walk --elements 7 --phase-code 64"
        )
    {
        _elements = Adding(Text("--elements", "LIST", "Such as 0-15,40. By default all that are enabled."));
        _dwell = Adding(Text("--dwell-ms", "MS", "How long each is lit. By default, until Enter is pressed."));
        _phaseCode = Adding(Text("--phase-code", "CODE", "The lit element's phase code. By default 0."));
        _path = Adding(Text("--path", "PATH", "transmit (the default) or receive."));
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var (dwellMs, phaseCode) = (Whole(parsed, _dwell, 0, 3_600_000), Whole(parsed, _phaseCode, 0, ushort.MaxValue) ?? 0);
        var path = Named<SignalPath>(parsed, _path) ?? default;
        var array = await client.SendAsync<ArrayResponse>(HttpMethod.Get, "array");
        Require.That(
            array.HasAttenuators,
            "",
            "the array has no attenuators, so one element cannot be lit alone; calibrate it to find wiring mistakes."
        );
        var elements = parsed.GetValue(_elements) is { } list
            ? NumberList.Parse(list, array.ElementCount - 1, _elements.Name)
            : Enumerable.Range(0, array.ElementCount).Except(array.Disabled);
        Require.That(
            !elements.Intersect(array.Disabled).Any(),
            _elements.Name,
            $"{NumberList.Format(array.Disabled)} are disabled; enable them, or leave them out."
        );
        await RequirePermissionAsync(client, array, path);
        await terminal.Error.WriteLineAsync(dwellMs is null ? "Enter moves on; Ctrl-C stops." : "Ctrl-C stops.");

        using var stop = new StopSignals();
        long? sequence = null;
        try
        {
            foreach (var element in elements)
            {
                var request = new CodesRequest([new ElementCodes(element, phaseCode, 0)], path, sequence);
                sequence = (await client.SendAsync<LatchedResponse>(HttpMethod.Put, "elements", request)).Sequence;
                var (_, x, y, z) = array.Positions[element];
                var direction = (x, y, z) == (0, 0, 0) ? (Direction?)null : Direction.Along(new Vector3D(x, y, z));
                var place =
                    array.Orientations is null && direction is { } at
                        ? $"θ {at.ThetaDeg:0.0}°, φ {at.PhiDeg:0.0}°"
                        : $"x {1000 * x:0.0}, y {1000 * y:0.0}, z {1000 * z:0.0} mm";
                await terminal.Out.WriteLineAsync($"Element {element} is lit, at {place}.");
                if (!await MovesOnAsync(dwellMs, stop.Token))
                {
                    break;
                }
            }
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                error.Place.EndsWith("phaseCode", StringComparison.Ordinal) ? _phaseCode.Name : _elements.Name,
                error.Problem
            );
        }
        finally
        {
            if (sequence is not null)
            {
                await client.SendAsync<LatchedResponse>(HttpMethod.Post, "safe");
                await terminal.Out.WriteLineAsync("The array is safe.");
            }
        }
    }

    /// <summary>The service would refuse only the first element that faces a zone, halfway through.</summary>
    private static async Task RequirePermissionAsync(ServiceClient client, ArrayResponse array, SignalPath path)
    {
        var otherPath = path == SignalPath.Transmit ? ZonePaths.Receive : ZonePaths.Transmit;
        string[] names = [.. (array.KeepOut ?? []).Where(zone => zone.Path != otherPath).Select(zone => zone.Name)];
        if (names.Length > 0 && !(await client.SendAsync<StatusResponse>(HttpMethod.Get, "status")).CalibrationAllowedInZones)
        {
            throw ZonePermission.Refusal("A walk", names);
        }
    }

    private static async Task<bool> MovesOnAsync(int? dwellMs, CancellationToken stop)
    {
        try
        {
            await Task.Delay(dwellMs ?? 0, stop);
            return dwellMs is not null || await Task.Run(Console.ReadLine, stop).WaitAsync(stop) is not null;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
