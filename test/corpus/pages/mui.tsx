'use client'
// styled by the server: table
// click: text=Delete account
// click: role=button[name="Keep it"]
// click: role=combobox

import {
  Button,
  Card,
  CardContent,
  CssBaseline,
  createTheme,
  Dialog,
  DialogActions,
  DialogTitle,
  MenuItem,
  Stack,
  Table,
  TableBody,
  TableCell,
  TableRow,
  TextField,
  ThemeProvider,
  Typography,
} from '@mui/material'
import { useState } from 'react'

const theme = createTheme({
  palette: { primary: { main: '#00695c' } },
  // A ripple pulses for as long as its button has the focus, so no two looks at it are the same.
  components: { MuiButtonBase: { defaultProps: { disableRipple: true } } },
})

export default function Page() {
  const [isAsking, setAsking] = useState(false)
  return (
    <ThemeProvider theme={theme}>
      <CssBaseline />
      <Card sx={{ maxWidth: 480, mx: 'auto', mt: 6 }}>
        <CardContent>
          <Stack spacing={2}>
            <Typography variant="h4" component="h1">
              Your account
            </Typography>
            <TextField label="Email" type="email" helperText="We never share it." />
            <TextField select label="Plan" defaultValue="free">
              <MenuItem value="free">Free</MenuItem>
              <MenuItem value="team">Team</MenuItem>
            </TextField>
            <Table size="small">
              <TableBody>
                <TableRow>
                  <TableCell>Orders</TableCell>
                  <TableCell align="right">12</TableCell>
                </TableRow>
              </TableBody>
            </Table>
            <Button variant="contained" onClick={() => setAsking(true)}>
              Delete account
            </Button>
          </Stack>
        </CardContent>
      </Card>
      <Dialog open={isAsking} onClose={() => setAsking(false)}>
        <DialogTitle>Are you sure?</DialogTitle>
        <DialogActions>
          <Button onClick={() => setAsking(false)}>Keep it</Button>
        </DialogActions>
      </Dialog>
    </ThemeProvider>
  )
}
