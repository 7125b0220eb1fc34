'use client'
// click: role=switch
// click: text=Returns
// click: text=Options
// click: text=Deactivate

import {
  Description,
  Dialog,
  DialogPanel,
  DialogTitle,
  Field,
  Label,
  Menu,
  MenuButton,
  MenuItem,
  MenuItems,
  Switch,
  Tab,
  TabGroup,
  TabList,
  TabPanel,
  TabPanels,
} from '@headlessui/react'
import { useState } from 'react'
import './parts/headless-ui.css'

export default function Page() {
  const [isOn, setOn] = useState(false)
  const [isAsking, setAsking] = useState(false)
  return (
    <main className="account">
      <Field>
        <Label>Newsletter</Label>
        <Switch checked={isOn} onChange={setOn} className="switch" />
      </Field>
      <TabGroup>
        <TabList>
          <Tab className="tab">Delivery</Tab>
          <Tab className="tab">Returns</Tab>
        </TabList>
        <TabPanels>
          <TabPanel>With you in two days.</TabPanel>
          <TabPanel>Free for a month.</TabPanel>
        </TabPanels>
      </TabGroup>
      <Menu>
        <MenuButton>Options</MenuButton>
        <MenuItems anchor="bottom start" className="panel">
          <MenuItem as="button" onClick={() => setAsking(true)}>
            Deactivate
          </MenuItem>
        </MenuItems>
      </Menu>
      <Dialog open={isAsking} onClose={setAsking} className="overlay">
        <DialogPanel className="panel">
          <DialogTitle>Are you sure?</DialogTitle>
          <Description>Your orders will be kept.</Description>
        </DialogPanel>
      </Dialog>
    </main>
  )
}
