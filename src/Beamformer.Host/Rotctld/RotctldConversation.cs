using System.Globalization;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Sockets;
using static System.FormattableString;

namespace Beamformer.Host.Rotctld;

/// <summary>Answers one client as Hamlib's rotctld would, with at most one reply to a line.</summary>
internal sealed class RotctldConversation(Rotator rotator) : IConversation
{
    public const int MaxLineBytes = 1024;

    private const int BadParameter = -1;
    private const int LinkDown = -6;
    private const int Rejected = -9;

    // Hamlib reads each line of a reply into 64 bytes.
    private const int MaxInfoLength = 56;

    public MessageFramer Framer { get; } = new(MaxLineBytes);

    public async Task<byte[]?> AnswerAsync(Message message, Caller caller, CancellationToken stopping)
    {
        if (message.IsTooLong)
        {
            return Encoding.ASCII.GetBytes(Invariant($"RPRT {BadParameter}\n"));
        }

        return RotctldRequest.Parse(Encoding.Latin1.GetString(message.Bytes)) switch
        {
            null => [],
            { Name: "quit" } => null,
            var request => Encoding.ASCII.GetBytes(await ReplyAsync(request, caller)),
        };
    }

    private static string Printable(string text) => string.Concat(text.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));

    // Trackers write numbers in their user's locale.
    private static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Require.Finite(value, "")
            : throw new InvalidInputException("", "this is not a number.");

    private static string Degrees(double value) => Invariant($"{Math.Round(value, 2) + 0.0:0.00}");

    private async Task<string> ReplyAsync(RotctldRequest request, Caller caller)
    {
        (string Label, string Value)[] lines = [];
        var code = 0;
        try
        {
            lines = await RunAsync(request, caller);
        }
        catch (Exception error) when (error is InvalidInputException or HardwareFaultException or ConflictException or BusyException)
        {
            code = error switch
            {
                InvalidInputException => BadParameter,
                HardwareFaultException => LinkDown,
                _ => Rejected,
            };
        }

        var report = Invariant($"RPRT {code}\n");
        return request.Separator is { } separator
            ? string.Join(
                separator,
                [
                    Printable(string.Join(' ', [$"{request.Name}:", .. request.Arguments])),
                    .. lines.Select(line => line.Label + line.Value),
                    report,
                ]
            )
            : string.Concat(lines.Select(line => $"{line.Value}\n")) + (lines is [] || request.Name == "dump_caps" ? report : "");
    }

    private async Task<(string Label, string Value)[]> RunAsync(RotctldRequest request, Caller caller)
    {
        // A move's direction may be a word.
        var numbers = request.Arguments.Skip(request.Name == "move" ? 1 : 0).Select(Number).ToArray();
        switch (request.Name, numbers)
        {
            case ("set_pos", [var azimuthDeg, var elevationDeg]):
                await rotator.TurnAsync(caller, new Position(azimuthDeg, elevationDeg));
                return [];
            case ("park", []):
                await rotator.TurnAsync(caller, new Position(0, 90));
                return [];
            case ("move", [_]):
                await rotator.TurnAsync(caller, MoveDirection.Parse(request.Arguments[0]).StepFrom(rotator.Position));
                return [];
            case ("stop", []) or ("reset", [_]):
                // A beam has always arrived already.
                return [];
            case ("get_pos", []):
                var position = rotator.Position;
                return [("Azimuth: ", Degrees(position.AzimuthDeg)), ("Elevation: ", Degrees(position.ElevationDeg))];
            case ("get_info", []):
                return [("Info: ", Printable(string.Concat($"Beamformer: {rotator.Name}".Take(MaxInfoLength))))];
            case ("dump_state", []):
                // Without version 1 and these limits, rotctl refuses an azimuth over 180° by itself.
                return Unlabelled(
                    "1",
                    "1",
                    Invariant($"min_az={Position.MinAzimuthDeg:F6}"),
                    Invariant($"max_az={Position.MaxAzimuthDeg:F6}"),
                    Invariant($"min_el={Position.MinElevationDeg:F6}"),
                    Invariant($"max_el={Position.MaxElevationDeg:F6}"),
                    "south_zero=0",
                    "rot_type=AzEl",
                    "done"
                );
            case ("dump_caps", []):
                return Unlabelled(
                    "Model name:\tBeamformer",
                    "Rot type:\tAz-El",
                    $"Min Azimuth:\t{Degrees(Position.MinAzimuthDeg)}",
                    $"Max Azimuth:\t{Degrees(Position.MaxAzimuthDeg)}",
                    $"Min Elevation:\t{Degrees(Position.MinElevationDeg)}",
                    $"Max Elevation:\t{Degrees(Position.MaxElevationDeg)}"
                );
            default:
                throw new InvalidInputException(request.Name, "these are not its values.");
        }

        static (string, string)[] Unlabelled(params string[] values) => [.. values.Select(value => ("", value))];
    }
}
